package org.fixedgrid.jobs.export.zarr;

/** A cube, with the images of those months that a change may touch. */
record CubeState(Cube cube, CubeImages images) {
  /** Of a layout, with as many times as its images need. */
  static CubeState counted(Cube layout, CubeImages images) {
    return new CubeState(
        layout.with(layout.groups().stream().map(images::counted).toList()), images);
  }
}
