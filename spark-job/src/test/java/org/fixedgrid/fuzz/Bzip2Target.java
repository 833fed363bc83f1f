package org.fixedgrid.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.fixedgrid.io.bzip2.Bzip2Stream;
import org.fixedgrid.io.bzip2.DamagedBzip2Exception;
import org.fixedgrid.read.formats.binary.Damage;

/** The input is one bzip2 stream or several. */
record Bzip2Target() implements Target {
  private static final int MAX_BYTES = 4 << 20;

  @Override
  public List<byte[]> seeds() throws IOException {
    byte[] runs = "aaaabbbbbcccd 1000000007".getBytes(StandardCharsets.US_ASCII);
    // Few bytes that expand to a block large enough to be restored in pieces.
    byte[] pairs = ("ab".repeat(9000) + "c").getBytes(StandardCharsets.US_ASCII);
    byte[] varied = new byte[600];
    for (int i = 0; i < varied.length; i++) {
      varied[i] = (byte) (i * i / 7);
    }
    return List.of(
        Damage.bzip2(runs, new byte[0], runs), Damage.bzip2(pairs), Damage.bzip2(varied));
  }

  @Override
  public boolean accepts(byte[] input) throws IOException {
    try (InputStream expanded = new Bzip2Stream(new ByteArrayInputStream(input))) {
      return expanded.readNBytes(MAX_BYTES).length < MAX_BYTES;
    } catch (DamagedBzip2Exception | EOFException e) {
      assertThat(e.getMessage()).isNotBlank();
      return false;
    }
  }
}
