package org.fixedgrid.store.write;

import java.io.IOException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.Provenance;
import org.fixedgrid.store.schema.DatasetInfo;

/**
 * A dataset that never held a row, as after a first try with the wrong settings. Nothing in it can
 * be lost, so it takes new ones.
 */
public final class EmptyOutput {
  private EmptyOutput() {}

  /** Whether a folder is such a dataset, of the same command as a run and with other settings. */
  public static boolean givesWayTo(Storage storage, Path root, DatasetInfo run) throws IOException {
    DatasetFolder found = DatasetFolder.find(storage, root).orElse(null);
    return found != null
        && found.info().kind() == run.kind()
        && !found.info().equals(run)
        && found.manifests().filter(list -> list.expiredBefore() == null).isPresent()
        && found.months().isEmpty();
  }

  /**
   * If it does give way, describes it anew and forgets the work that these folders of it record.
   */
  public static void restart(OutputFolder lock, DatasetInfo run, String... folders)
      throws IOException {
    if (givesWayTo(lock.storage(), lock.root(), run)) {
      Transaction transaction = lock.begin();
      for (String folder : folders) {
        remove(lock, transaction, folder);
      }
      transaction.remove(Provenance.FILE);
      transaction.put(DatasetInfo.FILE, run.json());
      transaction.commit();
    }
  }

  private static void remove(OutputFolder lock, Transaction transaction, String folder)
      throws IOException {
    for (FileStatus entry : lock.storage().list(new Path(lock.root(), folder))) {
      String place = folder + "/" + entry.getPath().getName();
      if (entry.isDirectory()) {
        remove(lock, transaction, place);
      } else {
        transaction.remove(place);
      }
    }
  }
}
