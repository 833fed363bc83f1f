package org.fixedgrid.geometry;

import static org.fixedgrid.geometry.Definition.CGMS;
import static org.fixedgrid.geometry.Definition.GOES;
import static org.fixedgrid.geometry.ScanLattice.centred;
import static org.fixedgrid.geometry.ScanLattice.stepUradOf;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The agencies' grids, each at its native resolutions. */
final class Presets {
  private static final Map<String, FixedGrid> GRIDS = new LinkedHashMap<>();

  static {
    agri("fy4a", 104.7);
    add("fy4b-250m", CGMS, CGMS.viewpoint(105), centred(43968, stepUradOf(163730199)));
    agri("fy4b", 105);
    abi("goes-east", -75);
    abi("goes-west", -137);

    Viewpoint himawari = CGMS.viewpoint(140.7);
    add("himawari-500m", CGMS, himawari, centred(22000, stepUradOf(81865099)));
    add("himawari-1km", CGMS, himawari, centred(11000, stepUradOf(40932549)));
    add("himawari-2km", CGMS, himawari, centred(5500, stepUradOf(20466275)));

    Viewpoint gk2a = CGMS.viewpoint(128.2);
    add("gk2a-500m", CGMS, gk2a, centred(22000, 14));
    add("gk2a-1km", CGMS, gk2a, centred(11000, 28));
    add("gk2a-2km", CGMS, gk2a, centred(5500, 56));

    Viewpoint mtg = new Viewpoint(0, 42164537, 6378137, 6378137 * (1 - 1 / 298.257223563));
    add("mtg-500m", CGMS, mtg, centred(22272, 13.9717881644274));
    add("mtg-1km", CGMS, mtg, centred(11136, 27.9435763233999));
    add("mtg-2km", CGMS, mtg, centred(5568, 55.8871526031607));
    add("mtg-3km", CGMS, mtg, centred(3712, 83.8307287956433));

    // SEVIRI counts from 1 at the south-east, where nadir is pixel 5566 (HRV) or 1856.
    add("msg-1km", CGMS, hrit(0), onPixel(11136, 40927014, 11136 - 5566));
    add("msg-3km", CGMS, hrit(0), onPixel(3712, 13642337, 3712 - 1856));
    // MSU-GS counts from 1 at the north-west, where nadir is pixel 1392.
    add("electro-l-4km", CGMS, hrit(76), onPixel(2784, 10231753, 1392 - 1));
  }

  private Presets() {}

  static Set<String> names() {
    return GRIDS.keySet();
  }

  static @Nullable FixedGrid named(String name) {
    return GRIDS.get(name);
  }

  private static void agri(String family, double lonDeg) {
    Viewpoint viewpoint = CGMS.viewpoint(lonDeg);
    add(family + "-500m", CGMS, viewpoint, centred(21984, stepUradOf(81865099)));
    add(family + "-1km", CGMS, viewpoint, centred(10992, stepUradOf(40932549)));
    add(family + "-2km", CGMS, viewpoint, centred(5496, stepUradOf(20466274)));
    add(family + "-4km", CGMS, viewpoint, centred(2748, stepUradOf(10233137)));
  }

  private static void abi(String family, double lonDeg) {
    Viewpoint viewpoint = GOES.viewpoint(lonDeg);
    add(family + "-500m", GOES, viewpoint, centred(21696, 14));
    add(family + "-1km", GOES, viewpoint, centred(10848, 28));
    add(family + "-2km", GOES, viewpoint, centred(5424, 56));
    add(family + "-4km", GOES, viewpoint, centred(2712, 112));
    add(family + "-10km", GOES, viewpoint, centred(1086, 280));
  }

  private static Viewpoint hrit(double lonDeg) {
    return new Viewpoint(lonDeg, 42164000, 6378169, 6356583.8);
  }

  private static ScanLattice onPixel(int size, int cgmsFactor, int nadirIndex) {
    double stepUrad = stepUradOf(cgmsFactor);
    return new ScanLattice(size, stepUrad, stepUrad, nadirIndex, nadirIndex);
  }

  private static void add(String name, Definition sweep, Viewpoint viewpoint, ScanLattice lattice) {
    GRIDS.put(name, new FixedGrid(name, sweep, viewpoint, lattice, FixedGrid.DEFAULT_TILE_SIZE));
  }
}
