package org.fixedgrid.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Grid;

/** The input is a grid string in UTF-8. */
final class GridTarget implements Target {
  @Override
  public List<byte[]> seeds() {
    return Stream.of(
            "fy4a-2km,definition=goes",
            "FY4B-4km, lon=133, tile=256",
            "latlon-0.05",
            "latlon-2.5,tile=12",
            "msg-3km,centre_line=1855.5,centre_col=1855.5,line_step_urad=83.8",
            "fixed,definition=goes,sweep=x,lon=-75,size=100,step_urad=3e3,distance_m=42164160,a_m=6378137,b_m=6356752")
        .map(text -> text.getBytes(StandardCharsets.UTF_8))
        .toList();
  }

  @Override
  public boolean accepts(byte[] input) {
    Grid grid;
    try {
      grid = Grid.parse(new String(input, StandardCharsets.UTF_8));
    } catch (IllegalArgumentException e) {
      // Not a subclass, such as NumberFormatException, whose message we did not word.
      assertThat(e).isExactlyInstanceOf(IllegalArgumentException.class);
      return false;
    }
    assertThat(Grid.parse(grid.toString())).isEqualTo(grid);
    assertThat(grid.tile(grid.tileRows() - 1, grid.tileCols() - 1).endCol()).isEqualTo(grid.cols());
    return true;
  }
}
