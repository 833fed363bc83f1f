package org.fixedgrid.store.commit;

import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.lang.reflect.InvocationTargetException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.hadoop.fs.BBPartHandle;
import org.apache.hadoop.fs.BBUploadHandle;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.MultipartUploader;
import org.apache.hadoop.fs.PartHandle;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UploadHandle;
import org.fixedgrid.io.storage.Storage;

/**
 * Multipart uploads into an output folder, through Hadoop. A task sends a file straight to its
 * place, where it stays unseen until the driver completes the upload. Handles are kept as Base64.
 */
final class Uploads {
  /** Held in memory by each writing task. */
  static final int PART_BYTES = 32 << 20;

  /** Hadoop's putPart gained a parameter in 3.4.2. */
  private static final boolean TELLS_LAST_PART =
      MethodUtils.getAccessibleMethod(
              MultipartUploader.class,
              "putPart",
              UploadHandle.class,
              int.class,
              boolean.class,
              Path.class,
              InputStream.class,
              long.class)
          != null;

  private static final Pattern MISSING_PART =
      Pattern.compile("InvalidPart\\b|parts could not be found");

  private final Storage storage;
  private final Path root;

  record Pending(String place, String handle, List<String> parts, long bytes)
      implements Serializable {
    /** The handle of a part holds its ETag, which is its MD5 unless the store encrypts it. */
    boolean hasContent(InputStream in) throws IOException {
      for (String part : parts) {
        String handle = new String(Base64.getDecoder().decode(part), StandardCharsets.ISO_8859_1);
        if (!handle.contains(DigestUtils.md5Hex(in.readNBytes(PART_BYTES)))) {
          return false;
        }
      }
      return true;
    }
  }

  Uploads(Storage storage, Path root) {
    this.storage = storage;
    this.root = root;
  }

  /** True of an object store. HDFS imitates uploads by joining files, and is better at renaming. */
  static boolean areOffered(Storage storage, Path root) throws IOException {
    FileSystem files = storage.fileSystem(root);
    return files.hasPathCapability(root, CommonPathCapabilities.FS_MULTIPART_UPLOADER)
        && !files.hasPathCapability(root, CommonPathCapabilities.FS_CONCAT)
        && files.getConf().getBoolean("fs.s3a.multipart.uploads.enabled", true);
  }

  Pending start(String place) throws IOException {
    try (MultipartUploader uploader = uploader()) {
      UploadHandle handle = InFlight.await(uploader.startUpload(Journal.inside(root, place)));
      return new Pending(place, text(handle.toByteArray()), List.of(), 0);
    }
  }

  /** Sends a part, numbered from 1, and returns its handle. */
  String send(Pending upload, int number, boolean last, byte[] content, int length)
      throws IOException {
    Path path = Journal.inside(root, upload.place);
    InputStream in = new ByteArrayInputStream(content, 0, length);
    try (MultipartUploader uploader = uploader()) {
      Future<?> part =
          TELLS_LAST_PART
              ? (Future<?>)
                  MethodUtils.invokeMethod(
                      uploader, true, "putPart", handle(upload), number, last, path, in, length)
              : uploader.putPart(handle(upload), number, path, in, length);
      return text(((PartHandle) InFlight.await(part)).toByteArray());
    } catch (InvocationTargetException e) {
      throw new IOException("Cannot upload " + path + ": " + e.getCause(), e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot call this Hadoop's putPart", e);
    }
  }

  /** False if it was completed or aborted before, or the store has lost it. */
  boolean complete(Pending upload) throws IOException {
    Map<Integer, PartHandle> parts = new HashMap<>();
    upload.parts.forEach(part -> parts.put(parts.size() + 1, BBPartHandle.from(bytes(part))));
    try (MultipartUploader uploader = uploader()) {
      InFlight.await(uploader.complete(handle(upload), Journal.inside(root, upload.place), parts));
      return true;
    } catch (IOException e) {
      // Amazon says that the upload is missing; some other stores, that its parts are.
      if (e instanceof FileNotFoundException || MISSING_PART.matcher(e.toString()).find()) {
        return false;
      }
      throw e;
    }
  }

  void abort(Pending upload) throws IOException {
    try (MultipartUploader uploader = uploader()) {
      InFlight.await(uploader.abort(handle(upload), Journal.inside(root, upload.place)));
    } catch (FileNotFoundException e) {
      // Completed or aborted before.
    }
  }

  private MultipartUploader uploader() throws IOException {
    return storage.fileSystem(root).createMultipartUploader(root).build();
  }

  private static UploadHandle handle(Pending upload) {
    return BBUploadHandle.from(bytes(upload.handle));
  }

  private static String text(byte[] handle) {
    return Base64.getEncoder().encodeToString(handle);
  }

  private static ByteBuffer bytes(String handle) {
    return ByteBuffer.wrap(Base64.getDecoder().decode(handle));
  }
}
