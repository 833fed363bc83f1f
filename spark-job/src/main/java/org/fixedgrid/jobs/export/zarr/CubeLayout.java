package org.fixedgrid.jobs.export.zarr;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fixedgrid.jobs.export.image.BandLabel;
import org.fixedgrid.jobs.export.image.CfCoordinates;
import org.fixedgrid.jobs.export.image.CfVariable;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.jobs.export.image.ListedImage;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.schema.RasterLayer;
import org.jspecify.annotations.Nullable;

/** Gives a cube the groups, extents, arrays and types that images need. */
final class CubeLayout {
  private CubeLayout() {}

  /** A group's name depends on the others, so it gets one only from {@link #named(Cube)}. */
  static Cube makeRoom(Cube cube, List<ListedImage> coming, @Nullable ChunkShape chunks) {
    Map<ImageSeries, Cube.Group> groups = new LinkedHashMap<>();
    cube.groups().forEach(group -> groups.put(group.series(), group));
    for (ListedImage image : coming) {
      Cube.Group group =
          groups.computeIfAbsent(image.id().series(), series -> Cube.Group.empty(series, chunks));
      List<Cube.Stack> bands = new ArrayList<>(group.bands());
      Cube.Stack old = group.band(image.label()).orElse(null);
      if (old == null) {
        bands.add(
            new Cube.Stack(
                image.label(), names(group, image.label(), cube.layers()), image.packings()));
      } else if (!old.packings().equals(image.packings())) {
        bands.set(
            bands.indexOf(old),
            new Cube.Stack(
                old.label(), old.names(), StoredScan.shared(old.packings(), image.packings())));
      }
      groups.put(
          group.series(),
          new Cube.Group(
              group.path(),
              group.series(),
              group.window().union(image.window()),
              bands,
              group.times(),
              group.chunks()));
    }
    return cube.with(List.copyOf(groups.values()));
  }

  // Arrays are folders, and a file system may ignore case.
  private static List<String> names(Cube.Group group, BandLabel label, List<RasterLayer> layers) {
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    taken.addAll(CfCoordinates.NAMES);
    group.bands().forEach(band -> taken.addAll(band.names()));
    // The store's own folders start with an underscore.
    String name = CfVariable.freeName(label.band().replaceFirst("^(?![A-Za-z0-9])", "band"), taken);
    return Stream.concat(
            Stream.of(name),
            layers.stream().map(layer -> CfVariable.freeName(name + "_" + layer, taken)))
        .toList();
  }

  /** One series lies at the root. Of several, each gets a name, and keeps it. */
  static Cube named(Cube cube) {
    List<Cube.Group> groups = cube.groups();
    if (groups.size() == 1) {
      return cube;
    }
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    groups.forEach(group -> taken.add(group.path()));
    List<Cube.Group> named = new ArrayList<>();
    for (Cube.Group group : groups) {
      String path = group.path();
      if (path.isEmpty()) {
        String name = name(group.series(), groups.stream().map(Cube.Group::series).toList());
        path = name + "/";
        for (int copy = 2; !taken.add(path); copy++) {
          path = name + "_" + copy + "/";
        }
      }
      named.add(
          new Cube.Group(
              path, group.series(), group.window(), group.bands(), group.times(), group.chunks()));
    }
    return cube.with(named);
  }

  /** The platform, and what else tells a series from the platform's others. */
  private static String name(ImageSeries series, List<ImageSeries> all) {
    StringBuilder name = new StringBuilder(ImageSeries.safe(series.platform()));
    for (Function<ImageSeries, String> part :
        List.<Function<ImageSeries, String>>of(
            ImageSeries::instrument, ImageSeries::sector, ImageSeries::grid)) {
      if (all.stream()
          .anyMatch(
              other ->
                  other.platform().equals(series.platform())
                      && !part.apply(other).equals(part.apply(series)))) {
        name.append('_').append(ImageSeries.safe(part.apply(series)));
      }
    }
    return name.toString();
  }
}
