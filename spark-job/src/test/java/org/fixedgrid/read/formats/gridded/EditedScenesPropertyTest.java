package org.fixedgrid.read.formats.gridded;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.read.scene.ReadOptions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * However a scene was edited, it gives the original's pixels, or a refusal where evidence is gone.
 */
class EditedScenesPropertyTest {
  private static final int TRIALS = 40;
  private static final String NAMED_REFUSAL =
      ".*(no [xy] coordinates|no coordinates say which|may have turned|a stack of images|single pixel"
          + "|was unpacked|no scale_factor|steps of one|lacks the variable).*";

  @TempDir Path folder;

  /** One series of edits, and what it must give. */
  private static final class Trial {
    final List<String> steps = new ArrayList<>();
    final Edits edits;
    final MadeFamily family;
    final Random random;
    final String image;
    final String flags;
    int scans = 1;
    boolean evidenceIsGone;

    Trial(MadeFamily family, Random random) {
      this.family = family;
      this.random = random;
      image = family.path(family.image);
      flags = family.path(family.flags);
      edits = new Edits(family.make(0));
    }

    void maybe(String step, int oneIn, Runnable edit) {
      if (random.nextInt(oneIn) == 0) {
        steps.add(step);
        edit.run();
      }
    }

    void edit() {
      // Without coordinates most edits are refused, so they are made more rarely.
      int oneIn = family.hasCoordinates() ? 2 : 8;
      boolean isFci = family == MadeFamily.FCI;
      maybe("stack", isFci ? 8 : oneIn + 1, this::stack);
      int stride = random.nextInt(isFci ? 8 : 2 * oneIn) == 0 ? 2 : 1;
      for (String dimension : List.of(family.rows, family.cols)) {
        maybe("crop " + dimension + " by " + stride, oneIn, () -> crop(dimension, stride));
        maybe("flip " + dimension, oneIn, () -> reordered().flip(dimension));
      }
      maybe("transpose", oneIn, () -> reordered().transpose(family.rows, family.cols));
      maybe(
          "move time",
          2,
          () -> edits.transpose("scan", random.nextBoolean() ? family.rows : family.cols));
      maybe("unpack", isFci ? 8 : 2, () -> edits.unpack(image));
      if (family.hasCoordinates()) {
        maybe("unpack flags", 3, () -> edits.unpack(flags));
        maybe(
            "unpack coordinates",
            isFci ? 8 : 3,
            () -> edits.unpack(family.path(family.rows)).unpack(family.path(family.cols)));
        maybe("drop coordinates", 10, () -> edits.file().remove(family.path(family.rows)));
      }
      evidenceIsGone |= steps.contains("drop coordinates");
      // FCI's calibration and pixel numbers are those of one scan's packed, whole chunk.
      evidenceIsGone |=
          isFci && steps.stream().anyMatch(it -> it.matches("stack|unpack( coordinates)?|.* by 2"));
      evidenceIsGone |= edits.size(image, family.rows) * edits.size(image, family.cols) == 1;
    }

    private void crop(String dimension, int stride) {
      int size = edits.size(image, dimension);
      int first = random.nextInt(size);
      edits.slice(dimension, first, first + 1 + random.nextInt(size - first), stride);
      evidenceIsGone |= !family.hasCoordinates();
    }

    // Without coordinates, only NCO's or CDO's history shows that an image was turned.
    private Edits reordered() {
      if (!family.hasCoordinates()) {
        edits.file().set("", "history", "ncpdq -a -" + family.rows + " in.nc out.nc");
        evidenceIsGone = true;
      }
      return edits;
    }

    private void stack() {
      scans = 2;
      evidenceIsGone |= !family.hasCoordinates();
      Fixture file = edits.file();
      String[] varying =
          Stream.of(image, flags, "t", "time_bounds", "planck_fk1")
              .filter(name -> !name.isEmpty() && file.entries().containsKey(name))
              .toArray(String[]::new);
      edits.stack("scan", new Edits(family.make(1)), varying);
      if (!file.entries().containsKey("t")) {
        double[] starts = {
          MadeFamily.seconds(MadeFamily.start(0)), MadeFamily.seconds(MadeFamily.start(1))
        };
        file.add("scan", "scan", starts, "units", MadeFamily.TIME_UNITS);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(MadeFamily.class)
  void theOriginalsPixelsOrANamedRefusal(MadeFamily family) throws Exception {
    Random random = new Random(family.name().hashCode());
    List<Path> originals =
        List.of(
            family.save(family.make(0), folder.resolve("0.nc")),
            family.save(family.make(1), folder.resolve("1.nc")));
    int read = 0;
    for (int i = 0; i < TRIALS; i++) {
      Trial trial = new Trial(family, random);
      trial.edit();
      Path file = wrap(family.save(trial.edits.file(), folder.resolve("edit" + i + ".nc")), random);
      ReadOptions options =
          new ReadOptions(
              i % 2 == 0 ? ReadOptions.Quality.ANY : ReadOptions.Quality.GOOD, null, null);
      try {
        List<Decoded> images = Pixels.all(file, family.band, options);
        assertThat(images).hasSize(trial.scans);
        for (int scan = 0; scan < trial.scans; scan++) {
          Window window = images.get(scan).part().window();
          assertThat(window.height()).isEqualTo(trial.edits.size(trial.image, family.rows));
          assertThat(window.width()).isEqualTo(trial.edits.size(trial.image, family.cols));
          Pixels.assertAreOf(
              images.get(scan), Pixels.all(originals.get(scan), family.band, options).get(0));
        }
        read++;
      } catch (BadInputException refusal) {
        assertThat(trial.evidenceIsGone).as("%s: %s", trial.steps, refusal).isTrue();
        assertThat(refusal).hasMessageMatching(NAMED_REFUSAL);
      } catch (AssertionError | RuntimeException wrong) {
        throw new AssertionError("After " + trial.steps, wrong);
      }
    }
    assertThat(read).isGreaterThan(TRIALS / 5);
  }

  private static Path wrap(Path file, Random random) throws Exception {
    if (random.nextInt(3) > 0) {
      return file;
    }
    String method = List.of("gz", "bzip2", "xz").get(random.nextInt(3));
    Path wrapped = Path.of(file + "." + method.replace("bzip2", "bz2"));
    try (OutputStream out =
        new CompressorStreamFactory()
            .createCompressorOutputStream(method, Files.newOutputStream(wrapped))) {
      Files.copy(file, out);
    }
    return wrapped;
  }
}
