package org.fixedgrid.read.formats.mviri;

import java.util.Optional;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.gridded.Convention;
import org.fixedgrid.read.formats.gridded.GriddedFormat;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.scene.NameHint;

/** The FCDR in netCDF-4: the easy and the full variant, of both releases. */
public final class MviriFormat extends GriddedFormat {
  static final String INSTRUMENT = "MVIRI";

  @Override
  public String name() {
    return "MVIRI FCDR";
  }

  @Override
  public Optional<NameHint> hint(String fileName) {
    return MviriName.parse(fileName)
        .map(name -> new NameHint(name.platform(), INSTRUMENT, name.start(), null));
  }

  @Override
  protected Optional<Convention> convention(Source source, NcFile group) {
    return MviriConvention.BANDS.keySet().stream().anyMatch(name -> group.find(name).isPresent())
            && (hint(source.file().name()).isPresent() || group.find("bt_a_ir").isPresent())
        ? Optional.of(new MviriConvention(group, source.file().name()))
        : Optional.empty();
  }
}
