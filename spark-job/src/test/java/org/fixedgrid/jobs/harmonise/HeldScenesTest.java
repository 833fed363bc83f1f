package org.fixedgrid.jobs.harmonise;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.read.scene.Segment;
import org.fixedgrid.store.dataset.SceneEntry;
import org.fixedgrid.testing.Archives;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeldScenesTest {
  private static Instant at(String time) {
    return Instant.parse("2024-01-15T" + time + "Z");
  }

  private static Part part(String path, String sector, String band, String start) {
    Window window = Archives.REGION;
    return new Part(
        "format",
        new InputFile(path, 1, 0),
        "",
        new Scan("Sat", "Imager", sector, at(start)),
        Band.temperature(band, 10.4),
        Archives.GOES_EAST,
        window,
        Segment.WHOLE,
        at(start),
        LineTimes.steady(window, at(start), at(start)),
        at(start));
  }

  /** The entry is of the file /a/x.nc.bz2, with the slot 12:00 and the time 12:08. */
  @ParameterizedTest
  @CsvSource({
    // GK-2A's local scans shared a slot, of which one was written.
    "LA,             IR105,          /a/x.nc.bz2, LA,    IR105, 12:08:00, done",
    "LA,             IR105,          /moved/x.nc, LA,    IR105, 12:08:00, done",
    "LA,             IR105,          /a/other.nc, LA,    IR105, 12:08:00, compare",
    "LA,             IR105,          /a/first.nc, LA,    IR105, 12:00:00, new",
    "LA,             IR105,          /a/x.nc.bz2, LA,    IR112, 12:08:00, new",
    "LA,             IR105,          /a/other.nc, ELA,   IR105, 12:08:00, new",
    // Bands and sectors that were not known by name.
    "line 5 col 7,   Sectorized_CMI, /a/x.nc.bz2, CONUS, C13,   12:08:00, done",
    "M1,             BT,             /a/x.nc.bz2, M1,    BT_C13, 12:08:00, done",
    "line 5 col 7,   CMI,            /a/other.nc, M1,    C02,   12:08:00, new",
    "line 5 col 7,   CMI_C01,        /a/x.nc.bz2, M1,    C02,   12:08:00, new",
    "line 5 col 7,   C13,            /a/other.nc, M1,    C13,   12:08:00, compare"
  })
  void anEntryOfTheFirstReleaseIsKnownWhateverItsKey(
      String oldSector,
      String oldBand,
      String path,
      String sector,
      String band,
      String start,
      String expected) {
    SceneEntry entry =
        new SceneEntry(
            String.join("|", "Sat", "Imager", oldSector, at("12:00:00").toString(), oldBand, "K"),
            at("12:08:00").toString(),
            56,
            List.of(),
            List.of("/a/x.nc.bz2"),
            null,
            false,
            0,
            0,
            null,
            null);
    Scene scene = new Scene(List.of(part(path, sector, band, start)));

    HeldScene held = new HeldScenes(List.of(entry)).of(scene.parts());

    assertThat(held.has(scene) ? "done" : held.mayHave(scene) ? "compare" : "new")
        .isEqualTo(expected);
  }
}
