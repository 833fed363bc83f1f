package org.fixedgrid.jobs.extract;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LatLonGrid;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.storage.CsvFile;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.Kind;

/** Stations, each with a box of pixels around it. */
public final class Points extends Places {
  private static final long serialVersionUID = 1;

  public static final int MAX_BOX = 51;

  private static final int MAX_MEGABYTES = 64;
  private static final List<String> COLUMNS = List.of("id", "lon", "lat");
  private static final Map<String, List<String>> ALIASES =
      Map.of(
          "id", List.of("station_id", "site_id", "station", "site", "code", "name", "station_name"),
          "lon", List.of("longitude", "long", "lng", "x"),
          "lat", List.of("latitude", "y"));

  final double[] lonsDeg;
  final double[] latsDeg;

  /** The file's other columns, and each point's cells in them. Only the driver needs these. */
  final transient List<String> otherColumns;

  final transient List<List<String>> others;

  private final int box;
  private final ConcurrentHashMap<Grid, Map<Integer, List<Integer>>> byTile =
      new ConcurrentHashMap<>();

  private Points(List<CsvFile.Row> rows, List<String> otherColumns, int box) {
    super(rows.stream().map(row -> row.text("id")).toList());
    lonsDeg = rows.stream().mapToDouble(row -> degrees(row, "lon", 360)).toArray();
    latsDeg = rows.stream().mapToDouble(row -> degrees(row, "lat", 90)).toArray();
    this.otherColumns = otherColumns;
    others = rows.stream().map(row -> row.others(COLUMNS)).toList();
    this.box = box;
  }

  /** {@code box} is the side of each point's square, in pixels. */
  public static Points read(Storage storage, String path, int box) throws IOException {
    CsvFile file = new CsvFile("--points", path, ALIASES);
    List<CsvFile.Row> rows = file.read(storage, MAX_MEGABYTES, COLUMNS);
    if (rows.isEmpty()) {
      throw file.refusal("it has no point");
    }
    Set<String> ids = new HashSet<>();
    for (CsvFile.Row row : rows) {
      if (!ids.add(row.text("id"))) {
        throw row.refusal("repeats the id '" + row.text("id") + "'; give each point its own");
      }
    }
    return new Points(rows, file.otherColumns(COLUMNS), box);
  }

  // A spreadsheet may write a decimal comma, and a word processor a true minus sign.
  private static double degrees(CsvFile.Row row, String column, int most) {
    String text = row.text(column).replace(',', '.').replace('−', '-');
    double degrees =
        text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
            ? Double.parseDouble(text)
            : Double.NaN;
    if (!(Math.abs(degrees) <= most)) {
      throw row.refusal(
          "has the "
              + column
              + " '"
              + row.text(column)
              + "'; write decimal degrees from -"
              + most
              + " to "
              + most);
    }
    return degrees;
  }

  @Override
  boolean takes(Kind kind) {
    return true;
  }

  @Override
  BitSet tiles(Grid grid) {
    BitSet tiles = new BitSet();
    byTile(grid).keySet().forEach(tiles::set);
    return tiles;
  }

  private Map<Integer, List<Integer>> byTile(Grid grid) {
    return byTile.computeIfAbsent(
        grid,
        unused -> {
          Map<Integer, List<Integer>> points = new HashMap<>();
          for (int point = 0; point < lonsDeg.length; point++) {
            Window around = around(grid, point, box);
            int[] tileXs =
                IntStream.range(around.firstCol(), around.endCol())
                    .map(col -> Math.floorMod(col, grid.cols()) / grid.tileSize())
                    .distinct()
                    .toArray();
            for (int tileY = around.firstLine() / grid.tileSize();
                tileY * grid.tileSize() < around.endLine();
                tileY++) {
              for (int tileX : tileXs) {
                points
                    .computeIfAbsent(tileY * grid.tileCols() + tileX, tile -> new ArrayList<>())
                    .add(point);
              }
            }
          }
          return points;
        });
  }

  /** On a lat/lon grid its columns may run past either edge. Empty out of sight. */
  private Window around(Grid grid, int point, int side) {
    Pixel at = grid.pixel(lonsDeg[point], latsDeg[point]);
    int line = grid.wholeLine(at.line());
    int col = grid.wholeCol(at.col());
    if (line < 0 || col < 0) {
      return Window.EMPTY;
    }
    // An even box is centred on the pixel's corner that is nearest to the point.
    Window square =
        new Window(
            line - (at.line() < line ? side : side - 1) / 2,
            col - (at.col() < col ? side : side - 1) / 2,
            side,
            side);
    return square.intersection(
        grid instanceof LatLonGrid
            ? new Window(0, square.firstCol(), grid.lines(), Math.min(side, grid.cols()))
            : grid.window());
  }

  // A class is never averaged, so it is that of the point's own pixel.
  @Override
  Cutout cut(Grid grid, int tileY, int tileX, Kind kind) {
    Window tile = grid.tile(tileY, tileX);
    Cutout.Builder cutout = new Cutout.Builder(tile);
    for (int point : byTile(grid).getOrDefault(tileY * grid.tileCols() + tileX, List.of())) {
      Window own = around(grid, point, 1);
      Window around = kind == Kind.CLASS ? own : around(grid, point, box);
      for (int line = around.firstLine(); line < around.endLine(); line++) {
        for (int lap = around.firstCol(); lap < around.endCol(); lap++) {
          int col = Math.floorMod(lap, grid.cols());
          if (tile.contains(line, col)
              && (!(grid instanceof FixedGrid disk) || disk.onEarth(line, col))) {
            cutout.add(line, col, 1);
            if (own.contains(line, col)) {
              cutout.markCentre();
            }
          }
        }
      }
      cutout.endPlace(point);
    }
    return cutout.build();
  }
}
