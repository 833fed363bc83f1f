package org.fixedgrid.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.codec.jpegls.JpegLsFilter;
import org.fixedgrid.read.formats.binary.Zips;

/** The input is a JPEG-LS stream, in a file that declares whatever size the stream claims. */
final class JpegLsTarget implements Target {
  @Override
  public List<byte[]> seeds() throws IOException {
    return Zips.read("codec/jpegls/charls-streams.zip").entrySet().stream()
        .filter(file -> file.getKey().endsWith(".jls") && !file.getKey().contains("runs"))
        .map(Map.Entry::getValue)
        .toList();
  }

  @Override
  public boolean accepts(byte[] input) {
    ByteBuffer frame = ByteBuffer.wrap(Arrays.copyOf(input, 11));
    int[] size = {frame.get(6) > Byte.SIZE ? 2 : 1, 1, frame.getChar(7), frame.getChar(9)};
    try {
      assertThat(new JpegLsFilter().decode(input, size).length)
          .isEqualTo(size[0] * size[2] * size[3]);
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }
}
