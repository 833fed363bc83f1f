package org.fixedgrid.jobs.remove;

import java.io.IOException;
import java.util.Optional;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.write.DatasetPlace;

/** Refuses the results of other commands, which follow their scans and cannot lose any alone. */
final class ScanDataset {
  private ScanDataset() {}

  static DatasetPlace find(Storage storage, String path, String command) throws IOException {
    DatasetPlace place = DatasetPlace.of(storage, path);
    Optional<DatasetKind> kind =
        DatasetInfo.read(storage, storage.qualify(place.path())).map(DatasetInfo::kind);
    if (kind.isPresent() && kind.get() != DatasetKind.SCANS) {
      throw new JobException(
          place.path()
              + " is "
              + kind.get().noun()
              + "; give "
              + command
              + " the dataset that harmonise wrote");
    }
    return place;
  }
}
