package org.fixedgrid.jobs.export.cog;

import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_DATE_TIME;
import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_GEO_ASCII_PARAMS;
import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_GEO_KEY_DIRECTORY;
import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_MODEL_PIXEL_SCALE;
import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_MODEL_TIE_POINT;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LatLonGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.jobs.export.image.CfCoordinates;
import org.fixedgrid.jobs.export.image.CfDescription;
import org.fixedgrid.jobs.export.image.ExportImage;
import org.fixedgrid.read.formats.geotiff.GeoTiffCodes;
import org.jdom2.Element;
import org.jdom2.output.XMLOutputter;

/** Where an image lies and what it holds, in GeoTIFF's and GDAL's tags. */
final class GeoTiffTags {
  private static final DateTimeFormatter DATE_TIME =
      DateTimeFormatter.ofPattern("uuuu:MM:dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final int WGS_84 = 4326;
  private static final int CITATION_KEY = 1026;

  private GeoTiffTags() {}

  /** Describes one raster of an image: 0 is the band, and the dataset's layers follow. */
  static void add(TiffDirectory tags, ExportImage image, int raster) {
    CfCoordinates place = new CfCoordinates(Grid.parse(image.id().series().grid()), image.window());
    place(tags, place);
    tags.text(TAG_DATE_TIME, DATE_TIME.format(image.id().time()));
    tags.text(GeoTiffCodes.GDAL_METADATA, metadata(image, raster, place));
  }

  private static void place(TiffDirectory tags, CfCoordinates place) {
    Window window = place.window();
    double west = place.x(window.firstCol());
    double north = place.y(window.firstLine());
    double stepX = (place.x(window.endCol() - 1) - west) / (window.width() - 1);
    double stepY = (north - place.y(window.endLine() - 1)) / (window.height() - 1);
    if (place.grid() instanceof LatLonGrid latLon) {
      stepX = latLon.stepDeg();
      stepY = latLon.stepDeg();
      keys(
          tags,
          GeoTiffCodes.GEOGRAPHIC,
          "WGS 84|",
          "",
          GeoTiffCodes.GEOGRAPHIC_TYPE_KEY,
          0,
          1,
          WGS_84);
    } else {
      // GeoTIFF has no code for this projection; GDAL reads it from a citation.
      String citation = GeoTiffCodes.WKT_CITATION + place.wkt() + "|";
      keys(
          tags,
          GeoTiffCodes.USER_DEFINED,
          "Geostationary_Satellite|",
          citation,
          GeoTiffCodes.PROJECTED_CITATION_KEY,
          TAG_GEO_ASCII_PARAMS,
          citation.length(),
          0);
    }
    tags.doubles(TAG_MODEL_PIXEL_SCALE, stepX, stepY, 0);
    tags.doubles(TAG_MODEL_TIE_POINT, 0, 0, 0, west - stepX / 2, north + stepY / 2, 0);
  }

  // After the version and their number, each key is its id, a tag or 0, a count and a value.
  private static void keys(
      TiffDirectory tags, int model, String name, String citation, int... crsKey) {
    tags.text(TAG_GEO_ASCII_PARAMS, citation + name);
    IntStream first =
        Stream.of(
                IntStream.of(1, 1, 0, 4),
                IntStream.of(GeoTiffCodes.MODEL_TYPE_KEY, 0, 1, model),
                IntStream.of(GeoTiffCodes.RASTER_TYPE_KEY, 0, 1, GeoTiffCodes.PIXEL_IS_AREA),
                IntStream.of(CITATION_KEY, TAG_GEO_ASCII_PARAMS, name.length(), citation.length()))
            .flatMapToInt(key -> key);
    tags.shorts(TAG_GEO_KEY_DIRECTORY, IntStream.concat(first, IntStream.of(crsKey)).toArray());
  }

  private static String metadata(ExportImage image, int raster, CfCoordinates place) {
    Element items = new Element("GDALMetadata");
    Map<String, Object> globals = image.globals();
    if (place.grid() instanceof FixedGrid fixed) {
      // Outlives the citation's sweep axis, which some programs drop.
      globals.put("sweep_angle_axis", fixed.definition().sweepAxis());
    }
    globals.forEach((name, value) -> items.addContent(item(name, value)));
    CfDescription description = image.description();
    Map<String, Object> attributes = description.raster(image.band(), raster, List.of());
    attributes.put("cell_methods", description.cellMethods(raster));
    attributes.forEach(
        (name, value) -> items.addContent(item(name, value).setAttribute("sample", "0")));
    String layer = raster == 0 ? "" : "_" + description.info().layers().get(raster - 1);
    items.addContent(role("description", image.id().band() + layer));
    items.addContent(role("unittype", attributes.getOrDefault("units", "1")));
    Packing packing = image.layers().get(raster).packing();
    if (packing != null && !packing.equals(Packing.WHOLE)) {
      items.addContent(role("offset", packing.addOffset()));
      items.addContent(role("scale", packing.scaleFactor()));
    }
    return new XMLOutputter().outputString(items);
  }

  private static Element role(String role, Object value) {
    return item(role.toUpperCase(Locale.ROOT), value)
        .setAttribute("sample", "0")
        .setAttribute("role", role);
  }

  // GDAL escapes a value before it puts it in XML, and undoes both when it reads.
  private static Element item(String name, Object value) {
    String plain = value instanceof List<?> flags ? StringUtils.join(flags, ",") : value.toString();
    String text = plain.replaceAll("[\\p{Cntrl}&&[^\n]]", "?").replace("&", "&amp;");
    return new Element("Item").setAttribute("name", name).setText(text);
  }
}
