package org.fixedgrid.fuzz;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import org.fixedgrid.read.formats.gvar.AreaFormat;
import org.fixedgrid.read.formats.gvar.MadeGvar;

/** The input is a whole McIDAS AREA. */
record AreaTarget(Path folder) implements Target {
  @Override
  public List<byte[]> seeds() {
    MadeGvar made = new MadeGvar();
    made.rows = 3;
    made.cols = 4;
    byte[] plain = made.area();
    made.order = ByteOrder.LITTLE_ENDIAN;
    made.bands = List.of(2, 3, 4);
    made.hasPrefix = true;
    return List.of(plain, made.area());
  }

  @Override
  public boolean accepts(byte[] input) throws IOException {
    return Readers.accepts(new AreaFormat(), Readers.replace(folder.resolve("input"), input));
  }
}
