package org.fixedgrid.read.formats.binary;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.assertj.core.api.AbstractThrowableAssert;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.SceneFormat;

/** What tests of bad and rewrapped files share. */
public final class Damage {
  private Damage() {}

  /** One bzip2 stream for each piece, joined end to end. */
  public static byte[] bzip2(byte[]... pieces) throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (byte[] piece : pieces) {
      try (OutputStream out = new BZip2CompressorOutputStream(joined, 1)) {
        out.write(piece);
      }
    }
    return joined.toByteArray();
  }

  /** The rejection that the header alone must lead to. */
  public static AbstractThrowableAssert<?, ?> rejection(SceneFormat format, Path file) {
    return assertThatThrownBy(() -> Decoded.describe(format, file, ReadOptions.DEFAULT))
        .isInstanceOf(BadInputException.class);
  }
}
