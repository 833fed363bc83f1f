package org.fixedgrid.read.formats.mviri;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.read.formats.gridded.Convention;
import org.fixedgrid.read.formats.gridded.Frame;
import org.fixedgrid.read.formats.gridded.HeaderImage;
import org.fixedgrid.read.formats.gridded.Layer;
import org.fixedgrid.read.formats.gridded.ScanTime;
import org.fixedgrid.read.formats.netcdf.GridMapping;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcImage;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.QualityFlags;
import org.fixedgrid.read.formats.netcdf.ScanAxis;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;

/**
 * The FCDR's grid, times and calibration. Its first row is the southmost, and its first column the
 * eastmost.
 */
final class MviriConvention extends Convention {
  private static final String EASY = "toa_bidirectional_reflectance_vis";
  static final Map<String, Band> BANDS =
      Map.of(
          EASY,
          Band.reflectance("VIS", 0.7),
          "count_vis",
          Band.reflectance("VIS", 0.7),
          "count_wv",
          Band.temperature("WV", 6.4),
          "count_ir",
          Band.temperature("IR", 11.5));

  static final int VISIBLE_SIDE = 5000;
  private static final int INFRARED_SIDE = 2500;
  private static final double FIELD_OF_VIEW_DEG = 18;
  private static final Duration SCAN = Duration.ofMinutes(25);
  private static final int TIMED_ROWS = 12;

  /** Whole images carry this bit of quality_pixel_bitmask. */
  private static final long USE_WITH_CAUTION = 2;

  private final String fileName;

  MviriConvention(NcFile file, String fileName) {
    super(file);
    this.fileName = fileName;
  }

  private MviriName name() {
    return MviriName.parse(fileName)
        .orElseThrow(
            () ->
                new BadInputException(
                    "The file is of the MVIRI FCDR, whose longitude is only in its name; give it"
                        + " back the name that it came with"));
  }

  @Override
  protected Optional<Frame> select(Frame frame) {
    String name = frame.variable().name();
    return BANDS.containsKey(name) && !(name.equals(EASY) && file.find("count_vis").isPresent())
        ? Optional.of(frame.requireSingle())
        : Optional.empty();
  }

  @Override
  protected Placement place(Frame frame, ReadOptions options) throws IOException {
    int side = frame.variable().name().endsWith("_vis") ? VISIBLE_SIDE : INFRARED_SIDE;
    double stepRad = Math.toRadians(FIELD_OF_VIEW_DEG) / side;
    double edgeRad = (side - 1) / 2.0 * stepRad;
    Viewpoint viewpoint = GridMapping.viewpoint(name().lonDeg(), 42_164_000, 6_378_140, 6_356_755);
    return new HeaderImage(
            Definition.CGMS,
            viewpoint,
            new ScanAxis(edgeRad, -stepRad, side),
            new ScanAxis(-edgeRad, stepRad, side),
            List.of(
                FixedGrid.of(Definition.CGMS, viewpoint, ScanLattice.centred(side, stepRad * 1e6))))
        .place(frame, HeaderImage.Numbering.FROM_ZERO, options);
  }

  @Override
  protected Scan scan(Frame frame, Placement placement, ScanTime time) {
    return new Scan(name().platform(), MviriFormat.INSTRUMENT, Scan.FULL_DISK, name().start());
  }

  @Override
  protected Optional<ScanTime> statedTime(NcVariable variable) {
    return Optional.of(ScanTime.between(name().start(), Optional.of(name().start().plus(SCAN))));
  }

  @Override
  protected Band band(Layer layer) throws IOException {
    DoubleUnaryOperator unused = calibration(layer);
    return Objects.requireNonNull(BANDS.get(layer.variable().name()));
  }

  private DoubleUnaryOperator calibration(Layer layer) throws IOException {
    String name = layer.variable().name();
    if (name.equals(EASY)) {
      return DoubleUnaryOperator.identity();
    } else if (name.equals("count_vis")) {
      double years = constant("years_since_launch");
      double gain =
          Math.PI
              * Math.pow(constant("distance_sun_earth"), 2)
              * (constant("a0_vis")
                  + constant("a1_vis") * years
                  + constant("a2_vis") * years * years)
              / constant("solar_irradiance_vis");
      double space = constant("mean_count_space_vis");
      return count -> gain * (count - space);
    }
    String band = name.substring("count".length());
    double offset = constant("a" + band);
    double slope = constant("b" + band);
    double planckA = constant("bt_a" + band);
    double planckB = constant("bt_b" + band);
    return count -> {
      double kelvin = planckB / (Math.log(offset + slope * count) - planckA);
      return kelvin > 0 ? kelvin : Double.NaN;
    };
  }

  private double constant(String name) throws IOException {
    double value = new ValueCoding(file.variable(name)).value();
    if (!Double.isFinite(value)) {
      throw new BadInputException(
          "The file has no value for " + name + ", so it cannot be calibrated");
    }
    return value;
  }

  @Override
  protected boolean hasFlagVariables() {
    return false;
  }

  @Override
  protected PartReader reader(Layer layer, NcImage image, ReadOptions options) throws IOException {
    Placement placement = place(layer.frame(), options);
    PartReader pixels = new ValueCoding(layer.variable()).reader(image, calibration(layer));
    // The flags describe the visible band alone.
    if (options.quality() == ReadOptions.Quality.GOOD && layer.variable().name().endsWith("_vis")) {
      NcVariable flags = file.variable("quality_pixel_bitmask");
      pixels =
          QualityFlags.keep(
              pixels, flags, placement.image(flags, 0), bits -> (bits & ~USE_WITH_CAUTION) == 0);
    }
    return layer.variable().name().equals(EASY)
        ? new TieCosines(file.variable("solar_zenith_angle")).times(pixels, placement)
        : pixels;
  }

  @Override
  protected LineTimes lineTimes(Layer layer, Placement placement, Scan scan, ScanTime time)
      throws IOException {
    int lines = placement.grid().lines();
    SortedMap<Integer, Instant> known = new TreeMap<>();
    NcVariable times = file.find("time_ir_wv").or(() -> file.find("time")).orElse(null);
    // A crop's rows are not those of the disk, and are timed as a steady scan.
    if (times != null
        && Arrays.equals(times.shape(), new int[] {INFRARED_SIDE, INFRARED_SIDE})
        && placement.southFirst()) {
      ValueCoding coding = new ValueCoding(times);
      int[] rows = NcImage.spread(INFRARED_SIDE, TIMED_ROWS);
      float[][] seconds =
          times.image().rows(rows, stored -> coding.decode(stored) - time.start().getEpochSecond());
      for (int i = 0; i < rows.length; i++) {
        float[] row = seconds[i];
        int line = lines - 1 - rows[i] * lines / INFRARED_SIDE;
        // Some lines have times that lie far from their scan.
        IntStream.range(0, row.length)
            .mapToDouble(col -> row[col])
            .filter(each -> each > -300 && each < 2100)
            .average()
            .ifPresent(mean -> known.put(line, time.start().plusMillis(Math.round(1000 * mean))));
      }
    }
    return known.size() >= TIMED_ROWS / 2
        ? new LineTimes(known)
        : LineTimes.steady(placement.grid().window(), time.end(), time.start());
  }
}
