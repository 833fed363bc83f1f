package org.fixedgrid.read.formats.seviri;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.formats.seviri.SeviriCalibration.Coefficients;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.EmbeddedGsics;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ProducerFlags;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.SceneFormat;
import org.fixedgrid.read.scene.Segment;

/** SEVIRI level 1.5 as the Data Store delivers it: any bands of a scan, or of a region of it. */
public final class NativeFormat implements SceneFormat, EmbeddedGsics, ProducerFlags {
  private static final Pattern NAME =
      Pattern.compile("MSG([1-4])-SEVI-MSG15-\\d{4}-\\w+-(\\d{12})([0-5]\\d)\\..*");
  private static final int REDUCED_SCAN = 4;
  private static final int RAPID_SCAN_SKIPS_LINES = 2320;
  // The mirror steps evenly, and each look costs a request to remote storage.
  private static final int TIME_EVERY_LINES = 256;
  private static final long LINE_MILLIS = 200;

  @Override
  public String name() {
    return "SEVIRI native";
  }

  /** A name gives the scan's end: 12:40 into a cycle of 15 minutes, or 4:20 into one of 5. */
  @Override
  public Optional<NameHint> hint(String fileName) {
    if (!fileName.startsWith("MSG")) {
      return Optional.empty();
    }
    Matcher name = NAME.matcher(fileName);
    if (!name.matches()) {
      return Optional.empty();
    }
    String platform = SeviriPrologue.platform(Integer.parseInt(name.group(1)));
    return RecordFields.ofMinute(name.group(2))
        .map(minute -> minute.plusSeconds(Integer.parseInt(name.group(3))))
        .flatMap(end -> cycleStart(end, 900, 720, 810).or(() -> cycleStart(end, 300, 225, 300)))
        .map(slot -> new NameHint(platform, SeviriPrologue.INSTRUMENT, slot, null));
  }

  private static Optional<Instant> cycleStart(
      Instant end, int cycleSeconds, int fromSecond, int untilSecond) {
    int second = Math.floorMod(end.getEpochSecond(), cycleSeconds);
    return second >= fromSecond && second < untilSecond
        ? Optional.of(end.minusSeconds(second))
        : Optional.empty();
  }

  @Override
  public boolean recognises(Source source) throws IOException {
    return NativeLayout.begins(source);
  }

  @Override
  public List<Part> describe(Source source, ReadOptions options) throws IOException {
    NativeLayout layout = NativeLayout.of(source);
    SeviriPrologue prologue = layout.prologue();
    boolean rapid = layout.epilogue().u8(REDUCED_SCAN) != 0;
    // As HRIT has it, so that a scan that is given both ways is known for one.
    Scan scan = prologue.scan(rapid ? SeviriPrologue.RAPID_SCAN : Scan.FULL_DISK, prologue.slot());
    Instant start = prologue.start(scan.slot());
    SortedMap<Integer, Instant> times = lineTimes(source, layout, scan.slot());
    List<Part> parts = new ArrayList<>();
    for (NativeBand band : layout.bands()) {
      FixedGrid grid = prologue.grid(band.channel());
      int height = layout.lines() * band.scale();
      Window window =
          band.columns(layout, grid.cols())
              .window(grid.lines() - band.firstLine() + 1 - height, height);
      SortedMap<Integer, Instant> known = new TreeMap<>();
      times.forEach((row, time) -> known.put(window.endLine() - 1 - row * band.scale(), time));
      int linesUnscanned = rapid ? RAPID_SCAN_SKIPS_LINES * band.scale() : 0;
      LineTimes lineTimes =
          known.isEmpty()
              ? SeviriPrologue.plannedTimes(
                  start, band.firstLine() - 1 - linesUnscanned, grid, window)
              : new LineTimes(known);
      parts.add(
          new Part(
              name(),
              source.file(),
              Integer.toString(parts.size()),
              scan,
              SeviriCalibration.BANDS.get(band.channel()),
              options.apply(grid),
              window,
              Segment.WHOLE,
              start,
              lineTimes,
              lineTimes.latest()));
    }
    return parts;
  }

  /** By stored line. All bands are scanned together, so the first that tells a time is enough. */
  private static SortedMap<Integer, Instant> lineTimes(
      Source source, NativeLayout layout, Instant slot) throws IOException {
    SortedMap<Integer, Instant> times = new TreeMap<>();
    for (int next = 0; next < layout.lines() + TIME_EVERY_LINES - 1; next += TIME_EVERY_LINES) {
      int row = Math.min(next, layout.lines() - 1);
      for (NativeBand band : layout.bands()) {
        if (!times.containsKey(row)) {
          LineRecord.read(source, layout.position(band, row * band.scale()))
              .time(slot)
              .ifPresent(time -> times.put(row, time));
        }
      }
    }
    if (!times.isEmpty()) {
      // Lines in space tell no time.
      for (int end : new int[] {0, layout.lines() - 1}) {
        int nearest = end == 0 ? times.firstKey() : times.lastKey();
        Instant time = Objects.requireNonNull(times.get(nearest));
        times.put(end, time.plusMillis((end - nearest) * LINE_MILLIS));
      }
    }
    return times;
  }

  @Override
  public PartReader open(Source source, Part part, ReadOptions options) throws IOException {
    return open(source, part, options, Coefficients.NOMINAL);
  }

  @Override
  public Optional<String> verdict(Source source, Part part) throws IOException {
    return NativeLayout.of(source).isMarkedBad()
        ? Optional.of("its overall quality, QQOV, is NOK")
        : Optional.empty();
  }

  @Override
  public boolean carriesGsics(Part part) {
    return part.band().kind() == Kind.TEMPERATURE;
  }

  @Override
  public PartReader openWithGsics(Source source, Part part, ReadOptions options)
      throws IOException {
    return open(source, part, options, Coefficients.GSICS);
  }

  private static PartReader open(
      Source source, Part part, ReadOptions options, Coefficients coefficients) throws IOException {
    NativeLayout layout = NativeLayout.of(source);
    NativeBand band = layout.bands().get(Integer.parseInt(part.locator()));
    SeviriPrologue prologue = layout.prologue();
    // A band that was not processed has no pixels, and must not cost the file its other bands.
    CountTable table =
        prologue.isProcessed(band.channel())
            ? prologue.calibration(band.channel(), part.scan().slot()).table(coefficients)
            : new CountTable(0, count -> Double.NaN);
    return new NativeReader(source, band, table, options.quality());
  }
}
