package org.fixedgrid.jobs.aggregate.mean;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.store.read.PixelQueue;
import org.jspecify.annotations.Nullable;

/** Adds 1 where a pixel has a class and 0 where it has another, so that the mean is a fraction. */
final class ClassIndicator implements PixelQueue.PixelSink {
  private final int classValue;
  private final byte[] marks;
  private final PixelQueue.PixelSink sums;

  ClassIndicator(int classValue, int pixels, PixelQueue.PixelSink sums) {
    this.classValue = classValue;
    this.marks = new byte[pixels * Short.BYTES];
    this.sums = sums;
  }

  @Override
  public void add(@Nullable Packing packing, byte[] data, int offset) {
    ByteBuffer in = ByteBuffer.wrap(data).order(LITTLE_ENDIAN);
    ByteBuffer out = ByteBuffer.wrap(marks).order(LITTLE_ENDIAN);
    for (int i = 0; i < marks.length / Short.BYTES; i++) {
      float value =
          packing == null
              ? in.getFloat(offset + i * Float.BYTES)
              : packing.unpack(in.getChar(offset + i * Short.BYTES));
      int mark = Float.isNaN(value) ? Packing.MISSING : Math.round(value) == classValue ? 1 : 0;
      out.putChar(i * Short.BYTES, (char) mark);
    }
    sums.add(Packing.WHOLE, marks, 0);
  }
}
