package org.fixedgrid.read.formats.hsd;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.binary.UnwrappedBytes;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.SceneFormat;

/** Himawari Standard Data: one band of one segment or region a file, plain or in bzip2. */
public final class HsdFormat implements SceneFormat {
  private static final Pattern NAME =
      Pattern.compile("HS_H(0[89])_(\\d{8})_(\\d{4})_(B\\d\\d)_(\\w{4})_R\\d\\d_S\\d{4}\\..*");

  @Override
  public String name() {
    return "Himawari HSD";
  }

  @Override
  public Optional<NameHint> hint(String fileName) {
    if (!fileName.startsWith("HS_H")) {
      return Optional.empty();
    }
    Matcher name = NAME.matcher(fileName);
    if (!name.matches()) {
      return Optional.empty();
    }
    Optional<Instant> timeline = RecordFields.ofMinute(name.group(2) + name.group(3));
    return timeline.map(
        start ->
            new NameHint(
                "Himawari-" + Integer.parseInt(name.group(1)),
                "AHI",
                HsdTimes.slot(start, name.group(5)),
                name.group(4)));
  }

  @Override
  public boolean recognises(Source source) throws IOException {
    return HsdHeader.begins(UnwrappedBytes.of(source));
  }

  @Override
  public List<Part> describe(Source source, ReadOptions options) throws IOException {
    HsdHeader header = new HsdHeader(UnwrappedBytes.of(source));
    HsdNavigation navigation = HsdNavigation.of(header);
    HsdTimes times = new HsdTimes(header);
    return List.of(
        new Part(
            name(),
            source.file(),
            "",
            header.scan(times.slot()),
            new HsdCalibration(header).band(),
            options.apply(navigation.grid()),
            navigation.window(),
            header.segment(),
            times.start(),
            times.lineTimes(navigation.window()),
            times.produced()));
  }

  @Override
  public PartReader open(Source source, Part part, ReadOptions options) throws IOException {
    UnwrappedBytes content = UnwrappedBytes.of(source);
    return new HsdReader(content, new HsdHeader(content));
  }
}
