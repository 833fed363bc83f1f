package org.fixedgrid.jobs.export.image;

import java.io.IOException;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fixedgrid.store.dataset.Provenance;
import org.fixedgrid.store.read.DatasetReader;

/**
 * What an export says of itself, beyond what its rows do.
 *
 * @param created the day in UTC, so that a repeated export gives the same bytes
 * @param attributes the user's global attributes
 */
public record Publication(
    String created, Provenance provenance, SortedMap<String, Object> attributes)
    implements Serializable {
  /** Of a cube that an earlier release wrote. */
  public static final Publication NONE = new Publication("", Provenance.NONE, new TreeMap<>());

  public static Publication of(DatasetReader dataset, SortedMap<String, Object> attributes)
      throws IOException {
    return new Publication(
        LocalDate.now(ZoneOffset.UTC).toString(),
        Provenance.of(dataset.rows().storage(), dataset.dataset()),
        attributes);
  }

  /**
   * With what a later run into the same cube adds. Only datasets of scans can differ in their
   * commands, as by their boxes.
   */
  public Publication plus(Publication later) {
    SortedMap<String, Object> all = new TreeMap<>(attributes);
    all.putAll(later.attributes);
    all.values().removeIf(""::equals);
    return new Publication(
        created.isEmpty() ? later.created : created,
        new Provenance(
                provenance.commands().stream()
                    .filter(line -> line.startsWith("fixedgrid harmonise"))
                    .toList(),
                provenance.classes())
            .plus(later.provenance),
        all);
  }
}
