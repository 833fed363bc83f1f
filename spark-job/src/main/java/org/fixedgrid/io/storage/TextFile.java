package org.fixedgrid.io.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.UsageException;

/**
 * A small text file that a user gives, as editors save it.
 *
 * @param option the one that named the file, such as --channels
 */
public record TextFile(String option, String path) {
  /**
   * With plain spaces and line ends, and without invisible marks but the joiners that names need.
   */
  public String read(Storage storage, int maxMegabytes) throws IOException {
    Path qualified = storage.qualify(path);
    try (InputStream in = storage.fileSystem(qualified).open(qualified)) {
      byte[] bytes = in.readNBytes((maxMegabytes << 20) + 1);
      if (bytes.length > maxMegabytes << 20) {
        throw refusal("it is over " + maxMegabytes + " MB");
      }
      return decode(bytes);
    } catch (FileNotFoundException e) {
      throw refusal("no such file");
    }
  }

  private String decode(byte[] bytes) {
    // Only UTF-16's byte-order mark starts with FE or FF.
    Charset charset =
        bytes.length > 0 && (bytes[0] & 0xFE) == 0xFE
            ? StandardCharsets.UTF_16
            : StandardCharsets.UTF_8;
    try {
      String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      if (text.indexOf('\0') < 0) {
        return text.replaceAll("[\\p{Cf}&&[^\\u200C\\u200D]]|\\x1A", "")
            .replaceAll("\\p{Zs}", " ")
            .replaceAll("\r\n?", "\n");
      }
    } catch (CharacterCodingException e) {
      // Refused below: which code page it is could only be guessed.
    }
    throw refusal("it is not UTF-8 text; save it in UTF-8");
  }

  public UsageException refusal(String cause) {
    return new UsageException("Cannot use " + option + " " + path + ": " + cause);
  }
}
