package org.fixedgrid.read.screen;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.jspecify.annotations.Nullable;

/** Makes the {@link Line}s of one part, from north to south, in arrays that it uses again. */
final class Lines {
  /** Pixels this near the limb may see space, as a share of the disk's radius. */
  private static final double LIMB_MARGIN = 0.005;

  private static final int LAST_KEY = CountTable.SIZE - 2;

  // Both reach past all that is possible, so a float that is clamped to them is still impossible.
  private static final Keys KELVINS = new Keys(0, 1f / 100);
  private static final Keys REFLECTANCES = new Keys(-1, 1f / 16384);

  private final Part part;
  private final Keys floatKeys;
  private final Cursor pixels;
  private final Deque<Line> spare = new ArrayDeque<>();

  private record Keys(float least, float step, CountTable table) {
    Keys(float least, float step) {
      this(least, step, new CountTable(LAST_KEY + 1, key -> least + key * step));
    }
  }

  /** A place in a reader's rows. */
  static final class Cursor {
    private final PartReader reader;
    private @Nullable PixelRows block;

    Cursor(PartReader reader) {
      this.reader = reader;
    }

    PixelRows blockOf(int row) throws IOException {
      if (block == null || row >= block.firstRow() + block.height()) {
        block = reader.read(row);
      }
      return block;
    }
  }

  Lines(Part part, PartReader reader) {
    this.part = part;
    floatKeys = part.band().kind() == Kind.TEMPERATURE ? KELVINS : REFLECTANCES;
    pixels = new Cursor(reader);
  }

  Line read(int row) throws IOException {
    PixelRows block = pixels.blockOf(row);
    int index = row - block.firstRow();
    int width = block.width();
    Line old = spare.poll();
    short[] keys = old == null ? new short[width] : old.keys;
    Window onEarth = part.grid().earthSpan(part.window().firstLine() + row);
    Line.Span earth = columns(onEarth.firstCol(), onEarth.endCol());
    Line.Span inner = awayFromLimb(row);
    if (block instanceof PixelRows.Counts counts) {
      System.arraycopy(counts.rows()[index], 0, keys, 0, width);
      return new Line(row, keys, counts.table(), null, earth, inner);
    }
    float[] floats = old == null || old.floats == null ? new float[width] : old.floats;
    block.calibrate(index, 0, floats, 0, width);
    float perStep = 1 / floatKeys.step;
    for (int col = 0; col < width; col++) {
      int key = (int) ((floats[col] - floatKeys.least) * perStep + 0.5f);
      keys[col] =
          (short) (Float.isNaN(floats[col]) ? LAST_KEY + 1 : Math.max(0, Math.min(LAST_KEY, key)));
    }
    return new Line(row, keys, floatKeys.table, floats, earth, inner);
  }

  void recycle(Line line) {
    spare.add(line);
  }

  /** The disk's outline is an ellipse, to within a fifth of the margin. */
  private Line.Span awayFromLimb(int row) {
    Viewpoint from = part.grid().viewpoint();
    ScanLattice lattice = part.grid().lattice();
    double equatorialM = from.equatorialRadiusM();
    double tangentM = Math.sqrt(from.distanceM() * from.distanceM() - equatorialM * equatorialM);
    double north =
        lattice.yRad(part.window().firstLine() + row) / Math.atan(from.polarRadiusM() / tangentM);
    double square = (1 - LIMB_MARGIN) * (1 - LIMB_MARGIN) - north * north;
    double halfRad = Math.atan(equatorialM / tangentM) * Math.sqrt(Math.max(0, square));
    return columns((int) Math.ceil(lattice.col(-halfRad)), (int) Math.ceil(lattice.col(halfRad)));
  }

  /** From columns of the grid to those of the part. */
  private Line.Span columns(int first, int end) {
    Window window = part.window();
    Line.Span cols =
        new Line.Span(first - window.firstCol(), end - window.firstCol())
            .within(new Line.Span(0, window.width()));
    return cols.width() == 0 ? new Line.Span(0, 0) : cols;
  }
}
