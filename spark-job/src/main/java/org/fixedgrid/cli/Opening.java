package org.fixedgrid.cli;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.fixedgrid.jobs.export.ExportFormat;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Words;

/** The last lines of a command, which say how to open what it wrote. */
final class Opening {
  private static final String START = "Open it in Python: ";

  private Opening() {}

  /** No line if the dataset has no rows. */
  static List<String> dataset(String path) throws IOException {
    List<ImageSeries> all =
        DatasetFolder.find(Sessions.storage(), Sessions.storage().qualify(path))
            .flatMap(DatasetFolder::manifests)
            .stream()
            .flatMap(list -> list.months().values().stream())
            .flatMap(month -> month.series().stream())
            .map(ImageSeries::of)
            .distinct()
            .sorted(Comparator.comparing(ImageSeries::toString))
            .toList();
    if (all.isEmpty()) {
      return List.of();
    }
    ImageSeries first = all.get(0);
    String choice =
        all.size() == 1
            ? ""
            : ", platform="
                + quoted(first.platform())
                + keyword("instrument", ImageSeries::instrument, all)
                + keyword("sector", ImageSeries::sector, all)
                + keyword("grid", ImageSeries::grid, all);
    String line =
        START + "xarray.open_dataset(" + quoted(path) + ", engine=\"fixedgrid\"" + choice + ")";
    return all.size() == 1
        ? List.of(line)
        : List.of(
            Words.printable(
                "It has "
                    + all.size()
                    + " series, of "
                    + all.stream()
                        .map(ImageSeries::platform)
                        .distinct()
                        .collect(Collectors.joining(", "))
                    + "."),
            line);
  }

  /** Empty unless it tells the first series from another of its platform. */
  private static String keyword(
      String name, Function<ImageSeries, String> field, List<ImageSeries> all) {
    ImageSeries first = all.get(0);
    return all.stream()
            .anyMatch(
                other ->
                    other.platform().equals(first.platform())
                        && !field.apply(other).equals(field.apply(first)))
        ? ", " + name + "=" + quoted(field.apply(first))
        : "";
  }

  static List<String> export(String out, ExportFormat format, List<String> groups) {
    if (!groups.isEmpty()) {
      return List.of(
          "The cube has a group for each series: " + String.join(", ", groups) + ".",
          START + "xarray.open_zarr(" + quoted(out) + ", group=" + quoted(groups.get(0)) + ")");
    }
    String folder = "next(pathlib.Path(" + quoted(out) + ").glob(\"*.";
    return List.of(
        switch (format) {
          case ZARR -> START + "xarray.open_zarr(" + quoted(out) + ")";
          case COG -> "Open a file in QGIS, or in Python: rasterio.open(" + folder + "tif\")))";
          case NETCDF3, NETCDF4 ->
              "Open a file in Python: xarray.open_dataset(" + folder + "nc\")))";
        });
  }

  static String table(String file) {
    return START
        + (file.toLowerCase(Locale.ROOT).endsWith(".csv")
            ? "pandas.read_csv(" + quoted(file) + ", parse_dates=[\"time\"])"
            : "pandas.read_parquet(" + quoted(file) + ")");
  }

  // JSON's escapes are Python's too.
  private static String quoted(String text) {
    return Json.text(text).strip();
  }
}
