package org.fixedgrid.read.formats.geotiff;

import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.NEW_SUBFILE_TYPE_SINGLE_PAGE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.NEW_SUBFILE_TYPE_TRANSPARENCY;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_NEW_SUBFILE_TYPE;
import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_GEO_KEY_DIRECTORY;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;

/** The tags of the first image of a TIFF or BigTIFF file, as TwelveMonkeys' reader gives them. */
final class TiffTags {
  private final Directory first;
  private final ByteOrder order;
  private final boolean masked;
  private final int images;

  private TiffTags(Source source) throws IOException {
    TiffInput input = new TiffInput(source);
    input.checkDirectories();
    CompoundDirectory all = (CompoundDirectory) new TIFFReader().read(input);
    if (all.directoryCount() == 0) {
      throw new BadInputException("The file is damaged: it has no image; fetch it again");
    }
    first = all.getDirectory(0);
    order = input.getByteOrder();
    int[] kinds =
        IntStream.range(0, all.directoryCount())
            .map(i -> (int) Arrays.stream(numbers(all.getDirectory(i), TAG_NEW_SUBFILE_TYPE)).sum())
            .toArray();
    masked = Arrays.stream(kinds).anyMatch(kind -> (kind & NEW_SUBFILE_TYPE_TRANSPARENCY) != 0);
    images =
        (int)
            Arrays.stream(kinds)
                .filter(kind -> (kind & ~NEW_SUBFILE_TYPE_SINGLE_PAGE) == 0)
                .count();
  }

  static TiffTags of(Source source) throws IOException {
    return source.view(TiffTags.class, () -> new TiffTags(source));
  }

  ByteOrder order() {
    return order;
  }

  /** Whether a second image says which pixels are missing. */
  boolean isMasked() {
    return masked;
  }

  /** Those that are neither overviews nor masks. */
  int images() {
    return images;
  }

  /** None if the tag is absent. */
  double[] numbers(int tag) {
    return numbers(first, tag);
  }

  private static double[] numbers(Directory directory, int tag) {
    Entry entry = directory.getEntryById(tag);
    Object value = entry == null ? new int[0] : entry.getValue();
    if (value instanceof Number number) {
      return new double[] {number.doubleValue()};
    }
    if (value == null
        || !value.getClass().isArray()
        || !value.getClass().getComponentType().isPrimitive()) {
      throw new BadInputException("The file is damaged: TIFF tag " + tag + " holds no numbers");
    }
    return IntStream.range(0, Array.getLength(value))
        .mapToDouble(i -> Array.getDouble(value, i))
        .toArray();
  }

  /** The value of a tag that has one, or the same one for each band. */
  long whole(int tag, long absent) {
    double[] values = Arrays.stream(numbers(tag)).distinct().toArray();
    if (values.length > 1) {
      throw new BadInputException(
          "The file's bands differ in TIFF tag " + tag + "; save each to a file of its own");
    }
    return values.length == 0 ? absent : (long) values[0];
  }

  /** Empty if the tag is absent. */
  String text(int tag) {
    Entry entry = first.getEntryById(tag);
    Object value = entry == null ? "" : entry.getValue();
    if (value instanceof String[] several) {
      return String.join("|", several);
    }
    if (value instanceof String text) {
      return text.trim();
    }
    throw new BadInputException("The file is damaged: TIFF tag " + tag + " holds no text");
  }

  /** A GeoTIFF key that is a plain number. */
  int geoKey(int key, int absent) {
    double[] keys = numbers(TAG_GEO_KEY_DIRECTORY);
    for (int at = 4; at + 3 < keys.length; at += 4) {
      if (keys[at] == key && keys[at + 1] == 0) {
        return (int) keys[at + 3];
      }
    }
    return absent;
  }
}
