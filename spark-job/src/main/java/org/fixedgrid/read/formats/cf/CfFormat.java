package org.fixedgrid.read.formats.cf;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.gridded.Convention;
import org.fixedgrid.read.formats.gridded.GriddedFormat;
import org.fixedgrid.read.formats.netcdf.GridMapping;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.Positions;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ResavedFormat;

/**
 * Any CF netCDF file on a geostationary grid, and NWC SAF GEO products. It also takes files on
 * other CF grids, to say why they are no use, so it must be asked last.
 */
public final class CfFormat extends GriddedFormat implements ResavedFormat {
  @Override
  public String name() {
    return "CF netCDF";
  }

  @Override
  public Optional<NameHint> hint(String fileName) {
    return Optional.empty();
  }

  @Override
  protected Optional<Convention> convention(Source source, NcFile group) {
    boolean gridded =
        NwcSaf.navigates(group.attributes())
            || NwcSaf.lostProjection(group.attributes()).isPresent()
            || group.variables().stream()
                .anyMatch(
                    each ->
                        each.attributes().has("grid_mapping")
                            || GridMapping.projectionOf(each).isPresent()
                            || Positions.of(group, each).isPresent());
    return gridded ? Optional.of(new CfConvention(source.file().name(), group)) : Optional.empty();
  }

  @Override
  protected String whyNoImage(List<NcFile> groups) {
    return NwcSaf.lostProjection(groups.get(0).attributes())
        .orElseGet(() -> super.whyNoImage(groups));
  }

  @Override
  public boolean statesSunDistance(Source source, Part part) throws IOException {
    return variable(source, part)
        .attributes()
        .findText(SUN_DISTANCE_APPLIED)
        .orElse("")
        .matches("(?i)true|1");
  }
}
