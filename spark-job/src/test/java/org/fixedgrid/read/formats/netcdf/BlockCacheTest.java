package org.fixedgrid.read.formats.netcdf;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.Test;

class BlockCacheTest {
  private final Source source = new Source(LocalFiles.STORAGE, new InputFile("file:/a.nc", 1, 0));
  private final BlockCache pages = new BlockCache(source);

  @Test
  void aPassingLackOfMemoryStopsTheRunThoughAnotherLibraryTakesOver() {
    AtomicBoolean full = new AtomicBoolean(true);
    Source.Action<String> library =
        () -> {
          if (full.getAndSet(false)) {
            throw new IOException(new OutOfMemoryError("Java heap space"));
          }
          return "header";
        };
    assertThatThrownBy(() -> pages.bounded(library)).isInstanceOf(JobException.class);
    assertThatThrownBy(() -> source.guard(library)).hasMessageStartingWith("Out of memory");
  }

  @Test
  void aHeaderThatClaimsAnImpossibleArrayIsDamaged() {
    assertThatThrownBy(() -> pages.bounded(() -> new long[Integer.MAX_VALUE]))
        .isInstanceOf(BadInputException.class);
  }
}
