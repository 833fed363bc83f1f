package org.fixedgrid.read.formats.gridded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.read.plan.Scenes;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PassedOverException;
import org.fixedgrid.read.scene.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What tells scenes apart, and what is refused because it cannot be known. */
class GriddedFormatTest {
  @TempDir Path folder;

  private Path save(Fixture file) throws IOException {
    return file.classic(Files.createTempFile(folder, "made", ".nc"));
  }

  private List<Part> parts(Fixture file) throws IOException {
    return Pixels.parts(save(file), ReadOptions.DEFAULT).stream()
        .filter(part -> part.band().byDefault())
        .toList();
  }

  private void assertRefused(Fixture file, String reason) {
    assertThatThrownBy(() -> parts(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void localScansOfOneReferenceTimeStayApart() throws IOException {
    assertThat(parts(MadeFamily.AMI.make(0)).get(0).scan().slot())
        .isEqualTo("2024-01-15T03:00:20Z");
    assertThat(parts(MadeFamily.AMI.make(1)).get(0).scan().slot())
        .isEqualTo("2024-01-15T03:02:20Z");
  }

  private static Fixture tile(int channel, int firstCol) {
    return MadeFamily.mapping(
            new Fixture("satellite_id", "GOES-16", "channel_id", channel), "fixedgrid_projection")
        .set("", "start_date_time", "2024015030020", "source_scene", "CONUS")
        .add(
            "x",
            "x",
            MadeFamily.axis(-24052 + 56 * firstCol, 56, MadeFamily.COLS),
            "units",
            "microradian")
        .add("y", "y", MadeFamily.axis(95340, -56, MadeFamily.LINES), "units", "microradian")
        .add(
            "Sectorized_CMI",
            "y x",
            MadeFamily.counts(3000, 1, -1),
            "grid_mapping",
            "fixedgrid_projection")
        .set("Sectorized_CMI", "units", "kelvin", "scale_factor", 0.06f, "add_offset", 89.62f);
  }

  @Test
  void sectorisedTilesArePartsOfTheirBandsScene() throws IOException {
    List<Part> tiles = new ArrayList<>();
    for (Fixture tile : List.of(tile(13, 0), tile(13, MadeFamily.COLS), tile(14, 0))) {
      tiles.addAll(parts(tile));
    }
    assertThat(
            Scenes.assemble(tiles).stream()
                .map(scene -> scene.key() + " " + scene.window().width()))
        .containsExactly(
            "GOES-16|ABI|CONUS|2024-01-15T03:00:00Z|C13|K 24",
            "GOES-16|ABI|CONUS|2024-01-15T03:00:00Z|C14|K 12");
    Fixture hawaii =
        tile(13, 0).set("", "source_scene", "FullDisk", "product_name", "HIREGI-020-B12-M6C13");
    assertThat(parts(hawaii).get(0).scan().sector()).isEqualTo("HIREGI");
  }

  @Test
  void aForecastIsPassedOverUnderAnyName() throws IOException {
    String name = "S_NWC_CTTH_MSG4_Europe-VISIR_20240115T030000Z";
    Fixture product = MadeFamily.NWC_SAF.make(0);
    assertThat(
            Pixels.parts(product.classic(folder.resolve(name + "_PLAX.nc")), ReadOptions.DEFAULT))
        .isNotEmpty();
    Path named = product.classic(folder.resolve(name + "_015.nc"));
    Path renamed = save(product.set("", "id", name + "_015.nc"));
    for (Path file : List.of(named, renamed)) {
      assertThatThrownBy(() -> Pixels.parts(file, ReadOptions.DEFAULT))
          .isInstanceOf(PassedOverException.class)
          .hasMessageContaining("forecast for 15 minutes");
    }
  }

  @Test
  void aPlatformWhoseBandsAreUnknownIsRefused() {
    assertRefused(
        MadeFamily.AGRI_COUNTS.make(0).set("", "Satellite Name", "FY-4C"),
        "bands of FY-4C are not known");
    assertRefused(MadeFamily.AGRI_PRODUCT.make(0).set("", "platform_ID", "FY4C"), "bands of FY-4C");
    assertRefused(
        MadeFamily.CF.make(0).set("rain", "platform_name", "FY-4C", "sensor", "agri"),
        "bands of FY-4C");
    assertRefused(
        MadeFamily.ABI_RADIANCES.make(0).set("", "platform_ID", "G20"), "bands of GOES-20");
    assertRefused(MadeFamily.AMI.make(0).set("", "satellite_name", "GK-5"), "bands of GK-5");
    assertRefused(tile(13, 0).set("", "satellite_id", "GOES-20"), "bands of GOES-20");
  }

  @Test
  void bandsStackedInOneVariableKeepTheirOwnConstants() throws IOException {
    Fixture other =
        MadeFamily.ABI_RADIANCES
            .make(0)
            .add("band_id", "band", new byte[] {14})
            .add("planck_fk1", "", 8510.22f);
    Fixture stack =
        new Edits(MadeFamily.ABI_RADIANCES.make(0))
            .stack("band", new Edits(other), "Rad", "planck_fk1")
            .file();
    stack.add("band_id", "band", new byte[] {13, 14});
    Pixels.assertAreOf(Pixels.only(save(stack), "C14"), Pixels.only(save(other), "C14"));
    assertRefused(stack.remove("band_id"), "several images along 'band', and no time coordinate");
  }

  @Test
  void aScanCutFromAStackIsTimedByItsMiddle() throws IOException {
    Fixture later = MadeFamily.ABI_PRODUCT.make(1).remove("time_bounds");
    later.entries().put("", MadeFamily.ABI_PRODUCT.make(0).entries().get(""));
    assertThat(parts(later).get(0).start()).isEqualTo(MadeFamily.start(1));
    assertThat(parts(later.add("t", "", -999.0, "units", MadeFamily.TIME_UNITS)).get(0).start())
        .isEqualTo(MadeFamily.start(0));
  }

  @Test
  void aVariableDerivedInEachBandsFileIsNamedForTheBand() throws IOException {
    Fixture file =
        MadeFamily.ABI_RADIANCES
            .make(0)
            .add("BT", "y x", new float[MadeFamily.LINES][MadeFamily.COLS]);
    assertThat(parts(file).stream().map(Fixture::label))
        .containsExactly("C13:temperature", "BT_C13");
  }

  @Test
  void variablesInGroupsFindWhatLiesAroundThem() throws IOException {
    Fixture plain = MadeFamily.CF.make(0);
    Fixture grouped = MadeFamily.CF.make(0);
    grouped.entries().put("a/rain", grouped.entries().remove("rain"));
    grouped.entries().put("a/b/rain", MadeFamily.CF.make(1).entries().get("rain"));
    for (String name : List.of("row", "col")) {
      grouped.entries().put("a/" + name, grouped.entries().get(name));
      grouped.entries().put("a/b/" + name, grouped.entries().remove(name));
    }
    Path file = grouped.hdf5(folder.resolve("groups.h5"));
    Pixels.assertAreOf(Pixels.only(file, "rain"), Pixels.only(save(plain), "rain"));
    assertThat(Pixels.only(file, "a_b_rain").rows()[0][0]).isEqualTo(-4.9f);
  }

  @Test
  void anAgriImageThatMayBeTransposedIsNotGuessedAt() throws IOException {
    Edits crop = new Edits(MadeFamily.AGRI_PRODUCT.make(0)).slice("y", 0, 5, 1).transpose("x", "y");
    crop.file().set("", "NCO", "5.1");
    assertThat(parts(crop.file()).get(0).window()).isEqualTo(new Window(500, 2000, 9, 5));
    assertRefused(
        crop.file().set("", "dataset_name", "QPE"), "nothing says whether a tool transposed it");
  }

  @Test
  void conflictsAreNamed() {
    assertRefused(
        MadeFamily.NWC_SAF.make(0).add("nx", "nx", MadeFamily.axis(0, 3000, 12), "units", "m"),
        "nx lies outside the edges");
    assertRefused(
        MadeFamily.NWC_SAF.make(0).set("", "gdal_projection", "+proj"),
        "cut short when GDAL saved it");
    assertRefused(
        new Edits(MadeFamily.AGRI_PRODUCT.make(0))
            .slice("x", 4, 9, 1)
            .file()
            .set("geospatial_lat_lon_extent", "end_line_number", 506),
        "whose coordinates lie outside them");
    assertRefused(MadeFamily.ABI_RADIANCES.make(0).set("Rad", "units", "K"), "has the units 'K'");
    assertRefused(
        MadeFamily.ABI_RADIANCES.make(0).set("Rad", "scale_factor", null), "has no scale_factor");
  }

  @Test
  void countsThatNcoHasSpoiltAreRefused() {
    assertRefused(
        new Edits(MadeFamily.ABI_PRODUCT.make(0))
            .unpack("AOD")
            .file()
            .set("AOD", "_Unsigned", "true"),
        "unpacked as signed ones");
    assertRefused(
        MadeFamily.NWC_SAF
            .make(0)
            .set("", "history", "ncpdq -P all_new a.nc b.nc")
            .set("ctth_pres", "scale_factor", -1.5f),
        "NCO packed ctth_pres anew");
  }

  @Test
  void aRangeThatWasTypedForFloatsStillHolds() throws IOException {
    Fixture file =
        new Edits(MadeFamily.CF.make(0))
            .unpack("rain")
            .file()
            .set("rain", "valid_range", new int[] {0, 100});
    assertThat(Pixels.only(save(file), "rain").rows()[0]).containsOnly(Float.NaN);
  }
}
