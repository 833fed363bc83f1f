package org.fixedgrid.store.shuffle;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.parquet.ParquetPage;
import org.fixedgrid.store.schema.StoredTile;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileStats;
import org.fixedgrid.store.shuffle.Buckets.SortKey;

/**
 * The shuffle's keys and values as {@link ChecksumFrames}. They never outlive a run, so have no
 * version.
 */
final class ShuffleCodec {
  private static final int REPORT = -1;

  private ShuffleCodec() {}

  static void writeKey(SortKey key, OutputStream stream) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeInt(key.bucket());
    TileLabel label = key.label();
    if (label != null) {
      writeLabel(label, out);
    }
    ChecksumFrames.write(bytes.toByteArray(), stream);
  }

  static SortKey readKey(InputStream stream) throws IOException {
    DataInputStream in =
        new DataInputStream(new ByteArrayInputStream(ChecksumFrames.readOrEnd(stream)));
    return new SortKey(in.readInt(), in.available() == 0 ? null : readLabel(in));
  }

  /** One frame of small fields, then one for each page. */
  static void writeValue(ShuffleValue value, OutputStream stream) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    DataOutputStream out = new DataOutputStream(bytes);
    List<StoredTile.Pixels<ParquetPage>> rasters = List.of();
    if (value instanceof ShuffleValue.Tile tile) {
      rasters = tile.rasters();
      writeTile(tile, out);
    } else {
      out.writeInt(REPORT);
      SerializationUtils.serialize(value, out);
    }
    ChecksumFrames.write(bytes.toByteArray(), stream);
    for (StoredTile.Pixels<ParquetPage> raster : rasters) {
      ChecksumFrames.write(raster.data().zstd(), stream);
    }
  }

  static ShuffleValue readValue(InputStream stream) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(ChecksumFrames.read(stream)));
    int rasterCount = in.readInt();
    if (rasterCount == REPORT) {
      return SerializationUtils.<ShuffleValue.TaskReport>deserialize(in);
    }
    int scene = in.readInt();
    TileStats stats =
        new TileStats(
            in.readInt(), in.readFloat(), in.readFloat(), in.readDouble(), in.readDouble());
    List<StoredTile.Pixels<ParquetPage>> rasters = new ArrayList<>(rasterCount);
    for (int i = 0; i < rasterCount; i++) {
      rasters.add(
          new StoredTile.Pixels<>(
              readText(in),
              new Window(in.readInt(), in.readInt(), in.readInt(), in.readInt()),
              readText(in),
              in.readDouble(),
              in.readDouble(),
              new ParquetPage(in.readInt(), ChecksumFrames.read(stream))));
    }
    return new ShuffleValue.Tile(scene, stats, rasters);
  }

  private static void writeTile(ShuffleValue.Tile tile, DataOutputStream out) throws IOException {
    out.writeInt(tile.rasters().size());
    out.writeInt(tile.scene());
    out.writeInt(tile.stats().validCount());
    out.writeFloat(tile.stats().min());
    out.writeFloat(tile.stats().max());
    out.writeDouble(tile.stats().mean());
    out.writeDouble(tile.stats().stddev());
    for (StoredTile.Pixels<ParquetPage> raster : tile.rasters()) {
      writeText(raster.grid(), out);
      out.writeInt(raster.window().firstLine());
      out.writeInt(raster.window().firstCol());
      out.writeInt(raster.window().height());
      out.writeInt(raster.window().width());
      writeText(raster.dtype(), out);
      out.writeDouble(raster.scaleFactor());
      out.writeDouble(raster.addOffset());
      out.writeInt(raster.data().rawBytes());
    }
  }

  private static void writeLabel(TileLabel label, DataOutputStream out) throws IOException {
    writeText(label.platform(), out);
    writeText(label.instrument(), out);
    writeText(label.sector(), out);
    writeText(label.band(), out);
    writeText(label.channel(), out);
    writeText(label.kind().name(), out);
    writeText(label.units(), out);
    Double wavelengthUm = label.wavelengthUm();
    out.writeBoolean(wavelengthUm != null);
    if (wavelengthUm != null) {
      out.writeDouble(wavelengthUm);
    }
    writeTime(label.time(), out);
    writeTime(label.tileTime(), out);
    writeText(label.source(), out);
    writeText(label.sourceGrid(), out);
    out.writeInt(label.tileY());
    out.writeInt(label.tileX());
    out.writeDouble(label.bbox().westDeg());
    out.writeDouble(label.bbox().southDeg());
    out.writeDouble(label.bbox().eastDeg());
    out.writeDouble(label.bbox().northDeg());
  }

  private static TileLabel readLabel(DataInputStream in) throws IOException {
    return new TileLabel(
        readText(in),
        readText(in),
        readText(in),
        readText(in),
        readText(in),
        Kind.valueOf(readText(in)),
        readText(in),
        in.readBoolean() ? in.readDouble() : null,
        readTime(in),
        readTime(in),
        readText(in),
        readText(in),
        in.readInt(),
        in.readInt(),
        new GeoBox(in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble()));
  }

  // Not writeUTF, which stops at 65,535 bytes: units and names come from users' files.
  private static void writeText(String text, DataOutputStream out) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static String readText(DataInputStream in) throws IOException {
    return new String(in.readNBytes(in.readInt()), UTF_8);
  }

  private static void writeTime(Instant time, DataOutputStream out) throws IOException {
    out.writeLong(time.getEpochSecond());
    out.writeInt(time.getNano());
  }

  private static Instant readTime(DataInputStream in) throws IOException {
    return Instant.ofEpochSecond(in.readLong(), in.readInt());
  }
}
