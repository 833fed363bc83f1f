package org.fixedgrid.geometry;

import java.io.Serializable;

/** A rectangle of whole pixels, placed by the line and column of its north-west pixel. */
public record Window(int firstLine, int firstCol, int height, int width) implements Serializable {
  public static final Window EMPTY = new Window(0, 0, 0, 0);

  public Window {
    if (height < 0 || width < 0) {
      throw new IllegalArgumentException("A window cannot be " + height + " x " + width);
    }
  }

  /** The window from the first line and column up to, but without, the end ones. */
  public static Window between(int firstLine, int firstCol, int endLine, int endCol) {
    return endLine > firstLine && endCol > firstCol
        ? new Window(firstLine, firstCol, endLine - firstLine, endCol - firstCol)
        : EMPTY;
  }

  /** One past the last line. */
  public int endLine() {
    return firstLine + height;
  }

  /** One past the last column. */
  public int endCol() {
    return firstCol + width;
  }

  public long pixels() {
    return (long) height * width;
  }

  public boolean isEmpty() {
    return height == 0 || width == 0;
  }

  public boolean contains(int line, int col) {
    return line >= firstLine && line < endLine() && col >= firstCol && col < endCol();
  }

  public Window intersection(Window other) {
    return between(
        Math.max(firstLine, other.firstLine),
        Math.max(firstCol, other.firstCol),
        Math.min(endLine(), other.endLine()),
        Math.min(endCol(), other.endCol()));
  }

  /** The smallest window that holds both. */
  public Window union(Window other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    return between(
        Math.min(firstLine, other.firstLine),
        Math.min(firstCol, other.firstCol),
        Math.max(endLine(), other.endLine()),
        Math.max(endCol(), other.endCol()));
  }
}
