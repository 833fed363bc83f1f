package org.fixedgrid.read.formats.geotiff;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.WritableRaster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntBinaryOperator;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.plugins.tiff.TIFFTag;
import javax.imageio.plugins.tiff.TIFFTagSet;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** A GeoTIFF with GDAL's tags, written by the JDK's ImageIO. Tests change its fields. */
public final class MadeTiff {
  /** Of GOES-East's 2 km grid: 56 microradians from 35,786,023 m. */
  static final double STEP_M = 2004.017288;

  static final int FIRST_LINE = 1000;
  static final int FIRST_COL = 3500;
  static final String SWEEP_X =
      ",EXTENSION[\"PROJ4\",\"+proj=geos +lon_0=-75 +h=35786023 +ellps=GRS80 +sweep=x\"]";

  int height = 40;
  int width = 50;
  int dataType = DataBuffer.TYPE_USHORT;
  boolean alpha;
  String compression = "Deflate";
  int tileSide = 16;
  ByteOrder order = ByteOrder.LITTLE_ENDIAN;
  IntBinaryOperator stored = (row, col) -> row * 100 + col;
  String extension = SWEEP_X;
  String projection = "Geostationary_Satellite";
  final Map<Integer, Object> tags = new TreeMap<>();
  final List<String> items = new ArrayList<>();

  public MadeTiff() {
    tags.put(33550, new double[] {STEP_M, STEP_M, 0});
    tags.put(
        33922,
        new double[] {0, 0, 0, (FIRST_COL - 2712) * STEP_M, (2712 - FIRST_LINE) * STEP_M, 0});
    tags.put(34735, new char[] {1, 1, 0, 2, 1024, 0, 1, 32767, 1025, 0, 1, 1});
    tags.put(42113, "65535");
    item("time_coverage_start", "2024-01-15T03:00:20.5Z");
    role("scale", "0.01").role("offset", "200").role("unittype", "K");
  }

  /** An elevation model in metres, which {@link #geographic} places. */
  public static MadeTiff model(int height, int width, int tileSide, IntBinaryOperator heightM) {
    MadeTiff made = new MadeTiff();
    made.height = height;
    made.width = width;
    made.tileSide = tileSide;
    made.stored = heightM;
    made.items.clear();
    return made;
  }

  /** By the centre of the north-west cell, which the tags give as a point or by its corner. */
  public MadeTiff geographic(double lonDeg, double latDeg, double stepDeg, boolean points) {
    double cornerDeg = points ? 0 : stepDeg / 2;
    tags.put(33550, new double[] {stepDeg, stepDeg, 0});
    tags.put(33922, new double[] {0, 0, 0, lonDeg - cornerDeg, latDeg + cornerDeg, 0});
    tags.put(34735, new char[] {1, 1, 0, 2, 1024, 0, 1, 2, 1025, 0, 1, (char) (points ? 2 : 1)});
    return this;
  }

  /** Small files of each codec, for the mutation tests. */
  public static List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (String compression : List.of("Deflate", "LZW", "PackBits")) {
      MadeTiff made = new MadeTiff();
      made.height = 5;
      made.width = 20;
      made.compression = compression;
      made.tileSide = compression.equals("Deflate") ? 16 : 0;
      seeds.add(made.bytes());
    }
    return seeds;
  }

  MadeTiff item(String name, String value) {
    items.add("<Item name=\"" + name + "\">" + value + "</Item>");
    return this;
  }

  MadeTiff role(String role, String value) {
    items.add("<Item name=\"X\" sample=\"0\" role=\"" + role + "\">" + value + "</Item>");
    return this;
  }

  public Path write(Path file) throws IOException {
    return Files.write(file, bytes());
  }

  byte[] bytes() throws IOException {
    ColorModel model =
        new ComponentColorModel(
            ColorSpace.getInstance(ColorSpace.CS_GRAY),
            alpha,
            false,
            alpha ? Transparency.TRANSLUCENT : Transparency.OPAQUE,
            dataType);
    WritableRaster pixels = model.createCompatibleWritableRaster(width, height);
    for (int i = 0; i < height * width; i++) {
      pixels.setSample(i % width, i / width, 0, stored.applyAsInt(i / width, i % width));
    }
    javax.imageio.ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
    ImageWriteParam options = writer.getDefaultWriteParam();
    options.setCompressionMode(
        compression == null ? ImageWriteParam.MODE_DISABLED : ImageWriteParam.MODE_EXPLICIT);
    if (compression != null) {
      options.setCompressionType(compression);
    }
    if (tileSide > 0) {
      options.setTilingMode(ImageWriteParam.MODE_EXPLICIT);
      options.setTiling(tileSide, tileSide, 0, 0);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      javax.imageio.metadata.IIOMetadata stream = writer.getDefaultStreamMetadata(options);
      org.w3c.dom.Node tree = stream.getAsTree(stream.getNativeMetadataFormatName());
      ((org.w3c.dom.Element) tree.getFirstChild()).setAttribute("value", order.toString());
      stream.setFromTree(stream.getNativeMetadataFormatName(), tree);
      writer.write(
          stream,
          new IIOImage(
              new BufferedImage(model, pixels, false, null), null, directory().getAsMetadata()),
          options);
    }
    return bytes.toByteArray();
  }

  private TIFFDirectory directory() {
    Map<Integer, Object> all = new TreeMap<>(tags);
    all.putIfAbsent(42112, "<GDALMetadata>" + String.join("", items) + "</GDALMetadata>");
    all.put(
        34737,
        "ESRI PE String = PROJCS[\"unnamed\",GEOGCS[\"unknown\",DATUM[\"unnamed\",SPHEROID[\"Spheroid\",6378137,298.2572221]],"
            + "PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]],PROJECTION[\""
            + projection
            + "\"],PARAMETER[\"central_meridian\",-75],PARAMETER[\"satellite_height\",35786023],UNIT[\"metre\",1]"
            + extension
            + "]|");
    List<TIFFField> fields = new ArrayList<>();
    all.forEach(
        (number, value) -> {
          int type =
              value instanceof String
                  ? TIFFTag.TIFF_ASCII
                  : value instanceof char[] ? TIFFTag.TIFF_SHORT : TIFFTag.TIFF_DOUBLE;
          Object data = value instanceof String text ? new String[] {text} : value;
          fields.add(
              new TIFFField(
                  new TIFFTag("tag" + number, number, 1 << type),
                  type,
                  java.lang.reflect.Array.getLength(data),
                  data));
        });
    TIFFTagSet own = new TIFFTagSet(fields.stream().map(TIFFField::getTag).toList());
    TIFFDirectory directory =
        new TIFFDirectory(new TIFFTagSet[] {BaselineTIFFTagSet.getInstance(), own}, null);
    fields.forEach(directory::addTIFFField);
    return directory;
  }
}
