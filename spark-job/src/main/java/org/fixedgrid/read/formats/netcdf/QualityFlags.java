package org.fixedgrid.read.formats.netcdf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.LongPredicate;
import java.util.function.LongToDoubleFunction;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.ProducerFlags;
import org.jspecify.annotations.Nullable;

/** A producer's verdict on each pixel, for {@code --quality good}. */
public final class QualityFlags {
  private static final Pattern FLAG_NAME =
      Pattern.compile("(?i)(.*_)?(" + Band.FLAG_WORDS + "|status_flag)(_.*)?");
  private static final Pattern GOOD = Pattern.compile("(good|high_quality)(_.*)?");
  private static final Pattern BAD = Pattern.compile("(bad|degraded|invalid)(_.*)?");
  // NSMC and KMA number their meanings: "0:INVALID_RETRIEVAL; 1:VALID_RETRIEVAL".
  private static final Pattern NUMBERED_GOOD = Pattern.compile("(\\d{1,9})\\s*:\\s*(good|valid)");

  private record Meaning(long mask, long value) {
    boolean holds(long flag) {
      return (flag & mask) == (value & mask);
    }
  }

  private final NcVariable variable;
  private final List<Meaning> good = new ArrayList<>();
  private final List<Meaning> bad = new ArrayList<>();

  public QualityFlags(NcVariable variable) {
    this.variable = variable;
    Attributes attributes = variable.attributes();
    String meanings = attributes.findText("flag_meanings").orElse("").toLowerCase(Locale.ROOT);
    for (Matcher numbered = NUMBERED_GOOD.matcher(meanings); numbered.find(); ) {
      good.add(new Meaning(-1, Long.parseLong(numbered.group(1))));
    }
    String[] words = meanings.split("[\\s,]+", -1);
    long[] masks = longs(attributes.has("flag_mask") ? "flag_mask" : "flag_masks");
    long[] values = attributes.has("flag_values") ? longs("flag_values") : masks;
    for (int i = 0; i < Math.min(words.length, values.length); i++) {
      Meaning meaning = new Meaning(i < masks.length ? masks[i] : -1, values[i]);
      if (GOOD.matcher(words[i]).matches()) {
        good.add(meaning);
      } else if (BAD.matcher(words[i]).matches()) {
        bad.add(meaning);
      }
    }
  }

  private long[] longs(String attribute) {
    // Flags that became floats were unsigned bits of the attribute's size.
    int bytes = variable.attributes().integerBytes(attribute);
    boolean widened =
        !variable.type().isInteger() && bytes > 0 && attribute.startsWith("flag_mask");
    NumberType type = widened ? NumberType.integer(bytes, true) : variable.type();
    return Arrays.stream(variable.attributes().numbers(attribute))
        .map(type::reinterpret)
        .mapToLong(number -> (long) number)
        .toArray();
  }

  /** Whether a variable describes the quality of others, and is no product itself. */
  public static boolean isFlag(NcVariable variable) {
    String standardName = variable.attributes().findText("standard_name").orElse("");
    return standardName.endsWith("status_flag")
        || standardName.endsWith("quality_flag")
        || FLAG_NAME.matcher(variable.name()).matches();
  }

  /** The refusal of {@code --quality good} for a band that has no flags. */
  public static BadInputException absent(Band band) {
    return new BadInputException(
        "The file has no quality flags for "
            + band.name()
            + ", so --quality good cannot tell its good pixels; read it without that option");
  }

  /** What the DQF of ABI's radiances and imagery says of a pixel (GOES-R PUG, volume 3). */
  public static double faultOfAbi(long flag) {
    return flag == 2
        ? ProducerFlags.OUT_OF_RANGE
        : flag == 4 ? ProducerFlags.OVERHEATED : Double.NaN;
  }

  /** Whether the flag's meanings say which of its values are good. */
  public boolean namesGood() {
    return !good.isEmpty();
  }

  /** Good in one meaning and bad in none; zero, where the meanings name nothing as good. */
  boolean isGood(long flag) {
    return good.isEmpty()
        ? flag == 0
        : good.stream().anyMatch(each -> each.holds(flag))
            && bad.stream().noneMatch(each -> each.holds(flag));
  }

  /** Blanks the pixels that are not good. {@code flags} is the image of this variable. */
  public PartReader keepGood(PartReader pixels, NcImage flags) {
    ValueCoding coding = new ValueCoding(variable);
    return keep(
        pixels,
        variable,
        flags,
        flag -> !Double.isNaN(coding.decode((double) flag)) && isGood(flag));
  }

  /** Blanks the pixels whose flag, as stored in the image of a variable, fails a test. */
  public static PartReader keep(
      PartReader pixels, NcVariable variable, NcImage flags, LongPredicate test) {
    return new Screen(
        pixels,
        decode(variable, flags, flag -> test.test(flag) ? 1 : Double.NaN),
        flags,
        variable.path());
  }

  /** Reads a function of each flag in the image of a variable. */
  public static PartReader decode(
      NcVariable variable, NcImage flags, LongToDoubleFunction meaning) {
    NumberType type = variable.type();
    return type.isCount()
        ? flags.counts(
            new CountTable(
                1 << (8 * type.bytes()), bits -> meaning.applyAsDouble((long) type.ofBits(bits))))
        // A masked flag is NaN and an averaged one a fraction: neither means anything.
        : flags.values(
            flag -> flag == Math.rint(flag) ? meaning.applyAsDouble((long) flag) : Double.NaN);
  }

  /** The flags may be chunked otherwise than the pixels, so their last block is kept. */
  private static final class Screen implements PartReader {
    private final PartReader pixels;
    private final PartReader verdicts;
    private final NcImage flags;
    private final String name;
    private @Nullable PixelRows block;

    Screen(PartReader pixels, PartReader verdicts, NcImage flags, String name) {
      this.pixels = pixels;
      this.verdicts = verdicts;
      this.flags = flags;
      this.name = name;
    }

    @Override
    public PixelRows read(int row) throws IOException {
      PixelRows rows = pixels.read(row);
      if (rows.width() != flags.width() || rows.firstRow() + rows.height() > flags.height()) {
        throw new BadInputException(
            "The header contradicts itself: the flags in " + name + " do not match the image");
      }
      for (int i = 0; i < rows.height(); i++) {
        int at = rows.firstRow() + i;
        if (block == null || at < block.firstRow() || at >= block.firstRow() + block.height()) {
          block = verdicts.read(at);
        }
        for (int col = 0; col < flags.width(); col++) {
          if (Float.isNaN(value(block, at - block.firstRow(), col))) {
            rows.blank(i, col);
          }
        }
      }
      return rows;
    }

    @Override
    public void limitTo(Predicate<Window> isWanted) {
      pixels.limitTo(isWanted);
      verdicts.limitTo(isWanted);
    }

    private static float value(PixelRows rows, int index, int col) {
      return rows instanceof PixelRows.Counts counts
          ? counts.table().value(counts.rows()[index][col])
          : ((PixelRows.Values) rows).rows()[index][col];
    }
  }
}
