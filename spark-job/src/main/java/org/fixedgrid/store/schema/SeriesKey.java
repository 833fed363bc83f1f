package org.fixedgrid.store.schema;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Platforms;

/**
 * What the rows of one series have in common: they differ in time and tile alone.
 *
 * @param kind as text, because an enum's hash differs between executors
 */
public record SeriesKey(
    String platform,
    String instrument,
    String sector,
    String band,
    String channel,
    String kind,
    String units,
    String grid)
    implements Serializable {
  public static final Comparator<SeriesKey> ORDER =
      (one, other) -> one.equals(other) ? 0 : one.toString().compareTo(other.toString());

  public SeriesKey {
    platform = Platforms.named(platform);
  }

  public List<String> fields() {
    return List.of(platform, instrument, sector, band, channel, kind, units, grid);
  }

  @JsonIgnore
  public boolean isClass() {
    return kind.equals(Kind.CLASS.toString());
  }

  public SeriesKey on(String otherGrid) {
    return new SeriesKey(platform, instrument, sector, band, channel, kind, units, otherGrid);
  }

  public SeriesKey as(String newBand, String newChannel, Kind newKind, String newUnits) {
    return new SeriesKey(
        platform, instrument, sector, newBand, newChannel, newKind.toString(), newUnits, grid);
  }

  /** Such as "GOES-16 full disk C13". */
  public String title() {
    return Stream.of(platform, sector, band).distinct().collect(Collectors.joining(" "));
  }
}
