package org.fixedgrid.jobs.export.netcdf;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.jobs.export.image.CfDescription;
import org.fixedgrid.jobs.export.image.ExportImage;
import org.fixedgrid.jobs.export.image.ImageWriter;
import org.fixedgrid.read.formats.cf.CfNames;
import org.fixedgrid.read.formats.netcdf.NcFile;

/** Either kind of netCDF: one file for an image and its further rasters. */
interface NetcdfWriter extends ImageWriter {
  void write(ExportImage image, Path path) throws IOException;

  @Override
  default String mediaType() {
    return "application/x-netcdf";
  }

  @Override
  default Map<String, Draft> files(ExportImage image, int copy) {
    return Map.of(image.id().fileName(copy, "") + ".nc", path -> write(image, path));
  }

  @Override
  default Optional<String> historyIfUntouched(Source source) throws IOException {
    return NcFile.probe(source)
        .map(NcFile::attributes)
        .filter(globals -> globals.has(CfNames.GRID))
        .flatMap(globals -> globals.findText("history"))
        .filter(history -> history.startsWith(CfDescription.HISTORY) && !history.contains("\n"));
  }
}
