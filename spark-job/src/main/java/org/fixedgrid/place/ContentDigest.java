package org.fixedgrid.place;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.text.Json;
import org.jspecify.annotations.Nullable;

/**
 * The SHA-256 of an elevation model's file, as sha256sum prints it. Gigabytes take long to read, so
 * a dataset keeps a note of the file that it last saw, and a large file that still fits the note is
 * not read again.
 */
public final class ContentDigest {
  public static final String NOTE = "_terrain.json";

  /** A file up to this size is read whole on every run, in about a second. */
  static final long ALWAYS_READ_BYTES = 256 << 20;

  private static final int SAMPLES = 16;
  private static final int SAMPLE_BYTES = 64 << 10;
  private static final int BUFFER_BYTES = 1 << 20;
  private static final Map<InputFile, String> COPIES = new ConcurrentHashMap<>();

  /**
   * @param samples the digest of a few stretches, since copying can keep a file's time
   */
  private record Note(
      @Nullable String path,
      long bytes,
      long modifiedMillis,
      @Nullable String samples,
      @Nullable String sha256) {}

  private ContentDigest() {}

  static String recall(Storage storage, InputFile file, Path dataset) throws IOException {
    Path place = new Path(dataset, NOTE);
    if (file.bytes() > ALWAYS_READ_BYTES && storage.isFile(place)) {
      Note kept = parse(storage.readText(place));
      String sha256 = kept == null ? null : kept.sha256();
      if (sha256 != null && noteOf(storage, file, sha256).equals(kept)) {
        return sha256;
      }
    }
    return whole(storage, file);
  }

  private static @Nullable Note parse(String text) {
    try {
      return Json.read(text, Note.class);
    } catch (IOException damaged) {
      // The note only saves time.
      return null;
    }
  }

  static byte[] note(Storage storage, InputFile file, String sha256) throws IOException {
    return Json.bytes(noteOf(storage, file, sha256));
  }

  /** Of a file that an executor finds with another time than the driver did; once in each JVM. */
  static String ofCopy(Storage storage, InputFile file) {
    return COPIES.computeIfAbsent(
        file,
        unused -> {
          try {
            return whole(storage, file);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private static String whole(Storage storage, InputFile file) throws IOException {
    MessageDigest digest = DigestUtils.getSha256Digest();
    byte[] buffer = new byte[BUFFER_BYTES];
    try (InputStream in = open(storage, file)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        digest.update(buffer, 0, count);
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static Note noteOf(Storage storage, InputFile file, String sha256) throws IOException {
    MessageDigest digest = DigestUtils.getSha256Digest();
    byte[] sample = new byte[(int) Math.min(SAMPLE_BYTES, file.bytes())];
    try (FSDataInputStream in = open(storage, file)) {
      for (int i = 0; i < SAMPLES; i++) {
        in.readFully((file.bytes() - sample.length) * i / (SAMPLES - 1), sample);
        digest.update(sample);
      }
    }
    String samples = HexFormat.of().formatHex(digest.digest());
    return new Note(file.path(), file.bytes(), file.modifiedMillis(), samples, sha256);
  }

  private static FSDataInputStream open(Storage storage, InputFile file) throws IOException {
    Path path = new Path(file.path());
    return storage.fileSystem(path).open(path);
  }
}
