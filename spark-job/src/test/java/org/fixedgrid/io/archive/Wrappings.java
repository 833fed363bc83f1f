package org.fixedgrid.io.archive;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;

/** Wraps bytes as deliveries are wrapped. */
public final class Wrappings {
  private Wrappings() {}

  @SuppressWarnings("ArrayRecordComponent")
  public record Entry(String name, byte[] bytes) {}

  /** The kind is gz, bzip2 or xz. */
  public static byte[] compress(String kind, byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(kind, packed)) {
      out.write(bytes);
    } catch (CompressorException e) {
      throw new IOException(e);
    }
    return packed.toByteArray();
  }

  public static byte[] tar(List<Entry> entries) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (TarArchiveOutputStream out = new TarArchiveOutputStream(packed, "UTF-8")) {
      out.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      for (Entry each : entries) {
        TarArchiveEntry entry = new TarArchiveEntry(each.name, true);
        entry.setSize(each.bytes.length);
        out.putArchiveEntry(entry);
        out.write(each.bytes);
        out.closeArchiveEntry();
      }
    }
    return packed.toByteArray();
  }

  /** The method is {@link ZipEntry#STORED} or {@link ZipEntry#DEFLATED}. */
  public static byte[] zip(int method, List<Entry> entries) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(packed)) {
      for (Entry each : entries) {
        CRC32 crc = new CRC32();
        crc.update(each.bytes);
        ZipEntry entry = new ZipEntry(each.name);
        entry.setMethod(method);
        entry.setSize(each.bytes.length);
        entry.setCrc(crc.getValue());
        out.putNextEntry(entry);
        out.write(each.bytes);
      }
    }
    return packed.toByteArray();
  }
}
