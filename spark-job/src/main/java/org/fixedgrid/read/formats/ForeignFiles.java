package org.fixedgrid.read.formats;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.scene.PassedOverException;

/** Files that turn up in archives of geostationary images and hold nothing that can be read. */
final class ForeignFiles {
  private static final int HEAD_BYTES = 64;
  private static final Pattern ORDER_PAPERS =
      Pattern.compile("manifest\\.xml|EOPMetadata\\.xml|W_XX-EUMETSAT.*QCK.*\\.(?:jpe?g|png)");
  private static final Pattern VISSR = Pattern.compile("VISSR_\\d{8}_\\d{4}_\\w+\\.\\w\\.IMG.*");
  // The WMO heading of NESDIS's images, perhaps after a sequence number.
  private static final Pattern GINI =
      Pattern.compile(".{0,32}TI[A-Z]{2}\\d\\d KNES .*", Pattern.DOTALL);
  private static final Pattern AWX = Pattern.compile(".{30}SAT(?:96|2004).*", Pattern.DOTALL);

  private ForeignFiles() {}

  /** Why no reader took a file, if it is of a kind that is known. */
  static Optional<BadInputException> explain(Source source) throws IOException {
    if (ORDER_PAPERS.matcher(source.file().name()).matches()) {
      return Optional.of(
          PassedOverException.companion("It describes an order of EUMETSAT's Data Store"));
    }
    return kind(source)
        .map(kind -> new BadInputException("The file is " + kind + "; fixedgrid does not read it"));
  }

  private static Optional<String> kind(Source source) throws IOException {
    String head = new String(source.head(HEAD_BYTES), StandardCharsets.ISO_8859_1);
    if (VISSR.matcher(source.file().name()).matches()) {
      return Optional.of(
          "GMS VISSR, which is navigated by an orbit model that no real file has yet confirmed");
    }
    if (GINI.matcher(head).matches()) {
      return Optional.of(
          "GINI, an image that NOAA has remapped from the satellite's grid to a map");
    }
    if (AWX.matcher(head).matches()) {
      return Optional.of("AWX, CMA's format for FY-2 products, which are not on a fixed grid");
    }
    return NcFile.probe(source)
        .filter(
            file -> file.find("NomFileInfo").isPresent() || file.find("NOMChannelIR1").isPresent())
        .map(file -> "FY-2's NOM HDF5, whose sweep axis no real file has yet settled");
  }
}
