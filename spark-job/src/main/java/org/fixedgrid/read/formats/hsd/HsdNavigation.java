package org.fixedgrid.read.formats.hsd;

import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.binary.RecordFields;

/** Where a file's pixels lie in the full disk, from the projection block. */
record HsdNavigation(FixedGrid grid, Window window) {
  private static final FixedGrid HALF_KM = FixedGrid.parse("himawari-500m");
  private static final FixedGrid ONE_KM = FixedGrid.parse("himawari-1km");
  private static final FixedGrid TWO_KM = FixedGrid.parse("himawari-2km");

  static HsdNavigation of(HsdHeader header) {
    try {
      return navigate(header);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("The header gives no possible grid: " + e.getMessage(), e);
    }
  }

  private static HsdNavigation navigate(HsdHeader header) {
    RecordFields block = header.block(HsdHeader.PROJECTION);
    Viewpoint viewpoint =
        new Viewpoint(
            block.f64(3),
            RecordFields.metres(block.f64(27)),
            RecordFields.metres(block.f64(35)),
            RecordFields.metres(block.f64(43)));
    double colStepUrad = ScanLattice.stepUradOf((double) block.u32(11));
    double lineStepUrad = ScanLattice.stepUradOf((double) block.u32(15));
    double nadirCol = block.f32(19) - 1;
    double nadirLine = block.f32(23) - 1;

    int size = header.cols();
    int top = 0;
    int left = 0;
    if (!header.isFullDisk()) {
      // A region counts from its own corner and does not give the disk's size, which at every
      // resolution spans the same angle.
      size = (int) Math.round(TWO_KM.cols() * TWO_KM.lattice().colStepUrad() / colStepUrad);
      top = (int) Math.round((size - 1) / 2.0 - nadirLine);
      left = (int) Math.round((size - 1) / 2.0 - nadirCol);
    }
    ScanLattice lattice =
        new ScanLattice(size, colStepUrad, lineStepUrad, top + nadirLine, left + nadirCol);
    FixedGrid preset = colStepUrad < 20 ? HALF_KM : colStepUrad < 40 ? ONE_KM : TWO_KM;
    return new HsdNavigation(
        preset.with(Definition.CGMS, viewpoint, lattice),
        new Window(top + header.firstLine() - 1, left, header.lines(), header.cols()));
  }
}
