package org.fixedgrid.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GridStringsTest implements Samples {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ' FY4A-2km , Definition = GOES ' | fy4a-2km,definition=goes
          fy4a-2km,definition=cgms,lon=104.7 | fy4a-2km
          fy4b-4km,tile=256,lon=133.0      | fy4b-4km,lon=133,tile=256
          goes-west-2km,lon=223            | goes-west-2km
          goes-east-2km,sweep=y            | goes-east-2km,sweep=y
          mtg-2km,definition=cgms          | mtg-2km,definition=cgms
          LatLon-.050                      | latlon-0.05
          latlon-0.05,tile=120             | latlon-0.05
          latlon-0.001                     | latlon-0.001
          fixed,size=100,step_urad=3e3,lon=-0,definition=goes | fixed,lon=0,definition=goes,size=100,step_urad=3000
          """)
  void hasOneSpellingOfEachGrid(String typed, String written) {
    assertThat(Grid.parse(typed)).hasToString(written).isEqualTo(Grid.parse(written));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          himawary-2km                  | Unknown preset 'himawary-2km'. Did you mean 'himawari-2km'?
          gk2a                          | Did you mean 'gk2a-1km'?
          latlon                        | Did you mean 'latlon-0.05'?
          ""                            | Unknown preset ''
          fy4a-2km,defintion=goes       | Unknown key 'defintion'. Did you mean 'definition'?
          fy4a-2km,definition=gose      | Unknown definition 'gose'. Did you mean 'goes'?
          fy4a-2km,goes                 | expected key=value, not 'goes'
          fy4a-2km,lon=104,7            | expected key=value, not '7'
          fy4a-2km,lon=NaN              | lon must be a number
          fy4a-2km,lon=1e999            | lon is too large
          fy4a-2km,lon=1,lon=2          | lon is given twice
          fy4a-2km,tile=0               | tile must be from 16 to 4096
          fy4a-2km,tile=64.5            | tile must be a whole number
          fy4a-2km,distance_m=35786000  | distance_m must be from
          fy4a-2km,definition=goes,sweep=y | sweep contradicts definition
          latlon-0.07                   | must divide 180 degrees evenly
          latlon-0                      | the step must be from 0.001 to 90
          latlon-0.05,lon=10            | Unknown key 'lon'
          fixed,lon=0,size=100,step_urad=3000 | a custom grid needs definition=
          """)
  void namesTheMistake(String typed, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Grid.parse(typed))
        .withMessageStartingWith("Cannot read grid '" + typed + "': ")
        .withMessageContaining(message);
  }

  /** Each bit of {@code changes} alters one parameter. */
  @Property(seed = "1")
  void anyFixedGridParsesBackEqual(
      @ForAll("fixedGrids") FixedGrid base,
      @ForAll @IntRange(max = 1023) int changes,
      @ForAll("units") double amount) {
    double[] by = new double[10];
    for (int bit = 0; bit < by.length; bit++) {
      by[bit] = (changes >> bit & 1) * amount;
    }
    Viewpoint v = base.viewpoint();
    ScanLattice l = base.lattice();
    Definition sweep = by[0] == 0 ? Definition.CGMS : Definition.GOES;
    Viewpoint viewpoint =
        new Viewpoint(
            v.lonDeg() + 170 * by[1],
            v.distanceM() + by[2],
            v.equatorialRadiusM() + by[3],
            v.polarRadiusM() + by[4]);
    ScanLattice lattice =
        new ScanLattice(
            l.size() + (int) (9 * by[5]),
            l.colStepUrad() + by[6],
            l.lineStepUrad() + by[7],
            l.centreLine() + by[8],
            l.centreCol() + by[9]);
    for (FixedGrid grid :
        new FixedGrid[] {
          base.with(sweep, viewpoint, lattice), FixedGrid.of(sweep, viewpoint, lattice)
        }) {
      assertThat(Grid.parse(grid.toString())).isEqualTo(grid).hasSameHashCodeAs(grid);
    }
  }

  @Property(seed = "2")
  void anyLatLonGridParsesBackEqual(@ForAll @IntRange(min = 2, max = 180_000) int lines) {
    Grid grid = Grid.parse("latlon-" + 180.0 / lines);
    assertThat(grid.lines()).isEqualTo(lines);
    assertThat(Grid.parse(grid.toString())).isEqualTo(grid);
  }

  @Test
  void aDefinitionSetsTheEarthAndKeepsTheLattice() {
    FixedGrid grid = FixedGrid.parse("fy4a-2km,definition=goes");
    assertThat(grid.viewpoint()).isEqualTo(new Viewpoint(104.7, 42164160, 6378137, 6356752.31414));
    assertThat(grid.lattice()).isEqualTo(FixedGrid.parse("fy4a-2km").lattice());
  }

  @Test
  void tilesCoverTheGridAndStopAtItsEdge() {
    assertThat(Grid.parse("fy4a-2km").tile(10, 10)).isEqualTo(new Window(5120, 5120, 376, 376));
    assertThat(Grid.parse("fy4a-2km").tile(11, 0).isEmpty()).isTrue();
    Grid globe = Grid.parse("latlon-0.05");
    // GeoNEX's h14v05.
    assertThat(globe.bounds(globe.tile(10, 14))).contains(new GeoBox(-96, 24, -90, 30));
  }

  @Test
  void gridsAreSerialisable() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(Grid.parse("msg-3km,lon=45.5"));
    }
    assertThat(new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject())
        .hasToString("msg-3km,lon=45.5");
  }

  @Test
  void boxesMayCrossTheAntimeridian() {
    GeoBox box = GeoBox.parse("170,-10,190,10");
    assertThat(box).isEqualTo(GeoBox.parse("170, -10, -170, 10")).hasToString("170,-10,-170,10");
    assertThat(box.contains(-180, 0) && box.contains(175, 10) && box.contains(-171, 0)).isTrue();
    assertThat(box.contains(0, 0) || box.contains(Double.NaN, 0)).isFalse();
    assertThat(box.intersects(GeoBox.parse("-175,5,-100,50"))).isTrue();
    assertThat(box.intersects(GeoBox.parse("-169,5,169,50"))).isFalse();
    assertThat(GeoBox.parse("0,-90,360,90").widthDeg()).isEqualTo(360);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1,2,3         | A box is W,S,E,N
          0,50,10,40    | from south to north
          10,0,10,5     | has no area
          180,0,-180,5  | has no area
          -10,0,355,10  | wider than 360 degrees
          -190,0,0,10   | longitudes lie from -180 to 180
          """)
  void refusesAnImpossibleBox(String typed, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> GeoBox.parse(typed))
        .withMessageContaining(message);
  }
}
