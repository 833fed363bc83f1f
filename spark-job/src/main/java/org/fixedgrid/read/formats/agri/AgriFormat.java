package org.fixedgrid.read.formats.agri;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.gridded.Convention;
import org.fixedgrid.read.formats.gridded.GriddedFormat;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;

/** FY-4A and FY-4B AGRI: L1 in HDF5 and L2 in netCDF. */
public final class AgriFormat extends GriddedFormat {

  @Override
  public String name() {
    return "AGRI HDF5 and netCDF";
  }

  @Override
  public Optional<NameHint> hint(String fileName) {
    return AgriName.parse(fileName)
        .filter(name -> AgriName.isUnchanged(fileName))
        .map(
            name ->
                new NameHint(
                    name.platform(), AgriHeader.INSTRUMENT, AgriHeader.slot(name.start()), null));
  }

  @Override
  protected Optional<Convention> convention(Source source, NcFile group) {
    return AgriHeader.platform(group.attributes())
        .map(
            platform ->
                AgriLevel1.holds(group)
                    ? new AgriLevel1(source, group)
                    : new AgriLevel2(source, group));
  }

  @Override
  public List<Part> describe(Source source, ReadOptions options) throws IOException {
    return AgriLevel1.holdsOnlyAngles(NcFile.of(source))
        ? List.of()
        : super.describe(source, options);
  }

  @Override
  protected String whyNoImage(List<NcFile> groups) {
    return groups.stream().anyMatch(AgriLevel1::holds)
        ? "The AGRI file holds no NOMChannel image"
        : "The AGRI file has no product with the pixels that its navigation describes";
  }
}
