package org.fixedgrid.read.formats.saf;

import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.GridMapping;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.ScanAxis;
import org.fixedgrid.read.formats.seviri.SeviriPrologue;
import org.fixedgrid.read.scene.Limits;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.Scan;

/** The root attributes that both SAFs write, and the few ways in which they differ. */
final class SafHeader {
  private static final Pattern PROJECTION =
      Pattern.compile("(?i)GEOS[<(]\\s*([+-]?\\d{1,3}(?:\\.\\d*)?)\\s*[>)]");
  private static final Pattern CRAFT = Pattern.compile("MSG([1-4])\\b");
  private static final FixedGrid SEVIRI = FixedGrid.parse("msg-3km");

  private final Attributes root;

  SafHeader(Attributes root) {
    this.root = root;
  }

  /** The netCDF files of both keep some of these attributes, but not the CGMS factors. */
  boolean isSaf() {
    return root.findText("SAF").orElse("").matches("NWC|LSA")
        && root.has("CFAC")
        && root.has("COFF");
  }

  boolean isLand() {
    return root.text("SAF").equals("LSA");
  }

  boolean isForecast() {
    return root.findNumber("FORECAST_STEP").orElse(0) > 0;
  }

  /** Such as CT or LST. */
  String product() {
    return root.findText(isLand() ? "PRODUCT" : "PRODUCT_NAME").orElse("").replace("_", "");
  }

  Scan scan(Placement placement) {
    String sector =
        placement.window().equals(placement.grid().window())
            ? Scan.FULL_DISK
            : RecordFields.printable(root.findText("REGION_NAME").orElse("region"));
    Instant slot =
        time("IMAGE_ACQUISITION_TIME")
            .orElseThrow(
                () -> new BadInputException("The file has no readable IMAGE_ACQUISITION_TIME"));
    return new Scan(SeviriPrologue.platform(msgNumber()), SeviriPrologue.INSTRUMENT, sector, slot);
  }

  private int msgNumber() {
    int id = (int) root.findNumber("GP_SC_ID").orElse(0);
    if (SeviriPrologue.isCraft(id)) {
      return SeviriPrologue.msgNumber(id);
    }
    String named = root.findText("SATELLITE").or(() -> root.findText("GP_SC_ID")).orElse("");
    Matcher craft = CRAFT.matcher(named);
    if (!craft.find()) {
      throw new BadInputException(
          "The file is of the satellite '"
              + RecordFields.printable(named)
              + "', not of MSG1 to MSG4");
    }
    return Integer.parseInt(craft.group(1));
  }

  LineTimes lineTimes(Window window, Instant slot) {
    return LineTimes.steady(
        window, time("TIME_STAMP_UP_LINE").orElse(slot), time("TIME_STAMP_LOW_LINE").orElse(slot));
  }

  /** Despite its name, this is when the file was made. */
  Optional<Instant> produced() {
    return time("NOMINAL_PRODUCT_TIME");
  }

  /** With or without seconds. */
  private Optional<Instant> time(String name) {
    return root.findText(name)
        .flatMap(
            text ->
                Attributes.parseTime(text.length() == 12 ? text + "00" : text, "uuuuMMddHHmmss"));
  }

  /** On the nominal grid: the files do not tell whether they inherit level 1.5's shift. */
  Placement place() {
    String name = root.text("PROJECTION_NAME");
    Matcher projection = PROJECTION.matcher(name);
    if (!projection.matches()) {
      throw new BadInputException(
          "The file is in the projection '"
              + RecordFields.printable(name)
              + "', not on a geostationary fixed grid");
    }
    Limits.checkImage(root.whole("NL"), root.whole("NC"));
    // The LSA SAF counts its pixels from 1, and the NWC SAF from 0.
    int first = isLand() ? 1 : 0;
    double colStepRad = stepRad("CFAC");
    double lineStepRad = stepRad("LFAC");
    Viewpoint view = SEVIRI.viewpoint();
    return Placement.fit(
        Definition.CGMS,
        GridMapping.viewpoint(
            Double.parseDouble(projection.group(1)),
            view.distanceM(),
            view.equatorialRadiusM(),
            view.polarRadiusM()),
        new ScanAxis((first - root.number("COFF")) * colStepRad, colStepRad, root.whole("NC")),
        new ScanAxis((root.number("LOFF") - first) * lineStepRad, -lineStepRad, root.whole("NL")),
        Placement.presets("msg"));
  }

  /** The image is north up whatever the factor's sign. */
  private double stepRad(String factor) {
    return ScanLattice.stepUradOf(root.number(factor)) * 1e-6;
  }
}
