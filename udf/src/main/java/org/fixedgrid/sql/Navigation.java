package org.fixedgrid.sql;

import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.GridConversion;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.ScanAngles;
import org.jspecify.annotations.Nullable;

/** The functions between pixels, scan angles and the ground. */
final class Navigation {
  private Navigation() {}

  public static final class ToLonLat extends Call {
    private final TextCache<Grid> grids = new TextCache<>(Grid::parse);

    ToLonLat(Binding binding) {
      super(binding);
    }

    public @Nullable InternalRow invoke(@Nullable UTF8String grid, double line, double col) {
      if (grid == null) {
        return null;
      }
      LonLat ground = read(grids, grid).lonLat(line, col);
      return pair(ground.lonDeg(), ground.latDeg());
    }
  }

  public static final class ToPixel extends Call {
    private final TextCache<Grid> grids = new TextCache<>(Grid::parse);

    ToPixel(Binding binding) {
      super(binding);
    }

    public @Nullable InternalRow invoke(@Nullable UTF8String grid, double lon, double lat) {
      if (grid == null) {
        return null;
      }
      Pixel pixel = read(grids, grid).pixel(lon, lat);
      return pair(pixel.line(), pixel.col());
    }
  }

  public static final class ToTile extends Call {
    private final TextCache<Grid> grids = new TextCache<>(Grid::parse);

    ToTile(Binding binding) {
      super(binding);
    }

    public @Nullable InternalRow invoke(@Nullable UTF8String text, double lon, double lat) {
      if (text == null) {
        return null;
      }
      Grid grid = read(grids, text);
      Pixel pixel = grid.pixel(lon, lat);
      int line = grid.wholeLine(pixel.line());
      int col = grid.wholeCol(pixel.col());
      return line < 0 || col < 0
          ? null
          : new GenericInternalRow(new Object[] {line / grid.tileSize(), col / grid.tileSize()});
    }
  }

  public static final class GroundAngles extends Call {
    private final TextCache<FixedGrid> grids = new TextCache<>(FixedGrid::parse);

    GroundAngles(Binding binding) {
      super(binding);
    }

    public @Nullable InternalRow invoke(@Nullable UTF8String grid, double lon, double lat) {
      if (grid == null) {
        return null;
      }
      ScanAngles angles = read(grids, grid).angles(lon, lat);
      return pair(angles.xRad(), angles.yRad());
    }
  }

  public static final class PixelAngles extends Call {
    private final TextCache<FixedGrid> grids = new TextCache<>(FixedGrid::parse);

    PixelAngles(Binding binding) {
      super(binding);
    }

    public @Nullable InternalRow invoke(@Nullable UTF8String text, double line, double col) {
      if (text == null) {
        return null;
      }
      FixedGrid grid = read(grids, text);
      return grid.onEarth(line, col)
          ? pair(grid.lattice().xRad(col), grid.lattice().yRad(line))
          : null;
    }
  }

  public static final class AnglesToLonLat extends Call {
    private final TextCache<FixedGrid> grids = new TextCache<>(FixedGrid::parse);

    AnglesToLonLat(Binding binding) {
      super(binding);
    }

    public @Nullable InternalRow invoke(@Nullable UTF8String grid, double x, double y) {
      if (grid == null) {
        return null;
      }
      LonLat ground = read(grids, grid).anglesLonLat(x, y);
      return pair(ground.lonDeg(), ground.latDeg());
    }
  }

  public static final class ConvertPixel extends Call {
    private record Route(Grid from, Grid to, GridConversion conversion) {}

    private final TextCache<Grid> fromGrids = new TextCache<>(Grid::parse);
    private final TextCache<Grid> toGrids = new TextCache<>(Grid::parse);
    private transient @Nullable Route last;

    ConvertPixel(Binding binding) {
      super(binding);
    }

    @SuppressWarnings("ReferenceEquality") // The caches hand out the same grid for the same text.
    public @Nullable InternalRow invoke(
        @Nullable UTF8String fromGrid, @Nullable UTF8String toGrid, double line, double col) {
      if (fromGrid == null || toGrid == null) {
        return null;
      }
      Grid from = read(fromGrids, fromGrid);
      Grid to = read(toGrids, toGrid);
      Route route = last;
      if (route == null || route.from != from || route.to != to) {
        route = new Route(from, to, new GridConversion(from, to));
        last = route;
      }
      Pixel pixel = route.conversion.convert(line, col);
      return pair(pixel.line(), pixel.col());
    }
  }

  public static final class ConvertAngles extends Call {
    private final TextCache<Definition> fromNames = new TextCache<>(Definition::parse);
    private final TextCache<Definition> toNames = new TextCache<>(Definition::parse);

    ConvertAngles(Binding binding) {
      super(binding);
    }

    public @Nullable InternalRow invoke(
        @Nullable UTF8String from, @Nullable UTF8String to, double x, double y) {
      if (from == null || to == null) {
        return null;
      }
      ScanAngles angles = read(fromNames, from).convert(read(toNames, to), x, y);
      return pair(angles.xRad(), angles.yRad());
    }
  }
}
