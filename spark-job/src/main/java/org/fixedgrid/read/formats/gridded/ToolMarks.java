package org.fixedgrid.read.formats.gridded;

import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.ValueCoding;

/** What editing tools leave in a file, and what follows from it. */
public final class ToolMarks {
  private static final Pattern REORDERING =
      Pattern.compile(
          "ncpdq\\b.* (-a|--arrange|--permute|--rdr)|\\b(invert(lat|lon)|transxy|shift[xy])");
  private static final Pattern PACKING = Pattern.compile("\\bnc(pdq|pack|ap2)\\b");

  private ToolMarks() {}

  /** Whether NCO, CDO, GDAL or xarray wrote the file. xarray fills every float with NaN. */
  public static boolean isRewritten(NcFile file) {
    return Stream.of("NCO", "CDO", "GDAL").anyMatch(file.attributes()::has)
        || file.variables().stream()
            .flatMapToDouble(each -> Arrays.stream(each.attributes().numbers("_FillValue")))
            .anyMatch(Double::isNaN);
  }

  /** Whether a tool may have turned the image. GDAL writes the southmost row first. */
  static boolean isReordered(NcFile file) {
    return file.attributes().has("GDAL") || REORDERING.matcher(history(file)).find();
  }

  /** Refuses a variable whose attributes describe other counts than it now holds. */
  public static void requireSoundCounts(NcFile file, NcVariable variable) {
    ValueCoding.requireKnownSign(variable);
    // NCO packs into signed counts with a negative scale, and touches no other attribute.
    if (variable.attributes().findNumber("scale_factor").orElse(1) < 0
        && ValueCoding.describesCounts(variable)
        && PACKING.matcher(history(file)).find()) {
      throw new BadInputException(
          "NCO packed "
              + variable.path()
              + " anew, but its valid range or _Unsigned is still that of the"
              + " old counts; delete those attributes with ncatted");
    }
  }

  private static String history(NcFile file) {
    return Stream.of(file.attributes(), file.attributes(""))
        .flatMap(attributes -> attributes.findText("history").stream())
        .collect(Collectors.joining("\n"));
  }
}
