package org.fixedgrid.geometry;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Provide;

/** What the property tests draw from. */
interface Samples {
  /** Every preset under both definitions, with nadir on 180° and off centre too. */
  @Provide
  default Arbitrary<FixedGrid> fixedGrids() {
    List<FixedGrid> grids = new ArrayList<>();
    for (String preset : Grid.presets()) {
      for (String rest : List.of("", ",definition=goes", ",definition=cgms,lon=180")) {
        grids.add(FixedGrid.parse(preset + rest));
      }
    }
    grids.add(FixedGrid.parse("msg-3km,line_step_urad=90,centre_line=1800.25,centre_col=1900"));
    return Arbitraries.of(grids);
  }

  /** From -1 to 1. jqwik's own doubles have two decimals. */
  @Provide
  default Arbitrary<Double> units() {
    return Arbitraries.randomValue(random -> 2 * random.nextDouble() - 1);
  }
}
