package org.fixedgrid.read.scene;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.fixedgrid.geometry.FixedGrid;

/** The one name of each satellite, whatever its producers and their tools call it. */
public final class Platforms {
  /**
   * The numbers that are listed follow WMO's Common Code Table C-5, all of which lies below this.
   */
  private static final int FIRST_OWN_ID = 1024;

  private static final int OWN_IDS = 64_007;

  private record Platform(String name, String instrument, int wmoId, List<String> otherNames) {
    Platform(String name, String instrument, int wmoId, String... otherNames) {
      this(name, instrument, wmoId, List.of(otherNames));
    }
  }

  private static final List<Platform> ALL =
      List.of(
          new Platform("Meteosat-2", "unknown", 59, "MET2"),
          new Platform("Meteosat-3", "unknown", 50, "MET3"),
          new Platform("Meteosat-4", "unknown", 51, "MET4"),
          new Platform("Meteosat-5", "unknown", 52, "MET5"),
          new Platform("Meteosat-6", "unknown", 53, "MET6"),
          new Platform("Meteosat-7", "unknown", 54, "MET7"),
          new Platform("Meteosat-8", "SEVIRI", 55, "MSG1", "MET08"),
          new Platform("Meteosat-9", "SEVIRI", 56, "MSG2", "MET09"),
          new Platform("Meteosat-10", "SEVIRI", 57, "MSG3", "MET10"),
          new Platform("Meteosat-11", "SEVIRI", 70, "MSG4", "MET11"),
          new Platform("Meteosat-12", "FCI", 71, "MTI1", "MTG-I1", "MET12"),
          new Platform("MTSAT-1R", "unknown", 171),
          new Platform("MTSAT-2", "unknown", 172, "Himawari-7"),
          new Platform("Himawari-8", "AHI", 173, "H08", "GH8", "HIMA8"),
          new Platform("Himawari-9", "AHI", 174, "H09", "GH9", "HIMA9"),
          new Platform("GOES-8", "unknown", 252, "G8"),
          new Platform("GOES-9", "unknown", 253, "G9"),
          new Platform("GOES-10", "unknown", 254, "G10"),
          new Platform("GOES-11", "unknown", 255, "G11"),
          new Platform("GOES-12", "unknown", 256, "G12"),
          new Platform("GOES-13", "unknown", 257, "G13"),
          new Platform("GOES-14", "unknown", 258, "G14"),
          new Platform("GOES-15", "unknown", 259, "G15"),
          new Platform("GOES-16", "ABI", 270, "G16"),
          new Platform("GOES-17", "ABI", 271, "G17"),
          new Platform("GOES-18", "ABI", 272, "G18"),
          new Platform("GOES-19", "ABI", 273, "G19"),
          new Platform("INSAT-3D", "unknown", 471),
          new Platform("INSAT-3DR", "unknown", 473),
          new Platform("INSAT-3DS", "unknown", 474),
          new Platform("FY-4A", "unknown", 530),
          new Platform("FY-4B", "unknown", 531),
          new Platform("COMS-1", "unknown", 810, "COMS"),
          new Platform("GK-2A", "AMI", 811, "GEO-KOMPSAT-2A"));

  private static final Pattern PADDING = Pattern.compile("[-_ ]|(?<!\\d)0");
  private static final Map<String, Platform> BY_SPELLING = bySpelling();

  /** Every row and scan passes through {@link #named}, and few names ever do. */
  private static final LoadingCache<String, String> NAMES =
      Caffeine.newBuilder().maximumSize(1000).executor(Runnable::run).build(Platforms::spell);

  private Platforms() {}

  /** From any spelling, such as one that an earlier release stored. An unknown name stays. */
  public static String named(String spelling) {
    return NAMES.get(spelling);
  }

  /** The listed names by each spelling, in capitals and without padding. */
  public static Map<String, String> namesBySpelling() {
    Map<String, String> names = new TreeMap<>();
    BY_SPELLING.forEach((spelling, platform) -> names.put(spelling, platform.name));
    return names;
  }

  private static String spell(String spelling) {
    return find(spelling)
        .map(Platform::name)
        .orElseGet(
            () ->
                spelling
                    .replaceFirst("^MTI(\\d)$", "MTG-I$1")
                    .replaceFirst("^G(?:OES)?(\\d\\d)$", "GOES-$1")
                    .replaceFirst("^(?:HIMA|G?H)0?(\\d+)$", "Himawari-$1")
                    .replaceFirst("^FY(\\d[A-Z])$", "FY-$1"));
  }

  /** A name for a platform of which only the place is known, such as GEO-75W. */
  public static String at(FixedGrid grid) {
    double lonDeg = grid.viewpoint().lonDeg();
    String place = BigDecimal.valueOf(Math.abs(lonDeg)).stripTrailingZeros().toPlainString();
    return "GEO-" + place + (lonDeg < 0 ? "W" : "E");
  }

  public static boolean isListed(String platform) {
    return find(platform).isPresent();
  }

  /**
   * The imager of a file that names none, or "unknown". It is part of a stored scan's identity, so
   * a released answer must stay.
   */
  public static String instrumentOf(String platform) {
    return find(platform).map(Platform::instrument).orElse("unknown");
  }

  /**
   * Its number in a mosaic's {@code platform_id}. Two platforms that are not listed may share one.
   */
  public static int id(String platform) {
    return find(platform)
        .map(Platform::wmoId)
        .orElseGet(() -> FIRST_OWN_ID + Math.floorMod(platform.hashCode(), OWN_IDS));
  }

  private static Optional<Platform> find(String spelling) {
    return Optional.ofNullable(BY_SPELLING.get(bare(spelling)));
  }

  private static Map<String, Platform> bySpelling() {
    Map<String, Platform> all = new HashMap<>();
    for (Platform platform : ALL) {
      all.put(bare(platform.name), platform);
      platform.otherNames.forEach(name -> all.put(bare(name), platform));
    }
    return all;
  }

  private static String bare(String spelling) {
    return PADDING.matcher(spelling.toUpperCase(Locale.ROOT)).replaceAll("");
  }
}
