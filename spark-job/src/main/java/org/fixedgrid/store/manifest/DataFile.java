package org.fixedgrid.store.manifest;

import java.io.Serializable;
import java.time.YearMonth;
import java.util.Collection;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.fixedgrid.error.JobException;

/**
 * One Parquet file of a dataset.
 *
 * @param place relative to the dataset, such as month=2024-01/tile_y=3/NAME
 */
public record DataFile(String place, long bytes) implements Serializable {
  /** The name of every data file, by which the product knows its own. */
  public static final Pattern NAME = Pattern.compile("tiles-[0-9a-f-]{36}\\.parquet");

  public static long totalBytes(Collection<DataFile> files) {
    return files.stream().mapToLong(file -> file.bytes).sum();
  }

  /** A data file never changes, so the same digest means the same rows. */
  public static String digest(List<DataFile> files) {
    return DigestUtils.sha256Hex(
        files.stream()
            .map(file -> file.place + " " + file.bytes)
            .collect(Collectors.joining("\n")));
  }

  public YearMonth month() {
    return YearMonth.parse(place.substring("month=".length(), place.indexOf('/')));
  }

  public String name() {
    return place.substring(place.lastIndexOf('/') + 1);
  }

  public int tileY() {
    return inPath("tile_y").orElseThrow(() -> new JobException(place + " is in no tile_y folder"));
  }

  /** Empty unless each tile has a folder. */
  public OptionalInt tileX() {
    return inPath("tile_x");
  }

  private OptionalInt inPath(String column) {
    return Stream.of(place.split("/"))
        .filter(name -> name.startsWith(column + "="))
        .mapToInt(name -> Integer.parseInt(name.substring(column.length() + 1)))
        .findFirst();
  }

  public String folder() {
    return place.substring(0, place.lastIndexOf('/'));
  }
}
