package org.fixedgrid.read.formats;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.api.AbstractThrowableAssert;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.read.scene.PassedOverException;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForeignFilesTest {
  @TempDir Path folder;

  private static AbstractThrowableAssert<?, ?> refusal(Path file) {
    return assertThatThrownBy(
        () -> {
          try (Source source = LocalFiles.open(file)) {
            Formats.describe(source, ReadOptions.DEFAULT);
          }
        });
  }

  private AbstractThrowableAssert<?, ?> refusal(String name, String start) throws IOException {
    byte[] bytes = Arrays.copyOf(start.getBytes(StandardCharsets.ISO_8859_1), 2000);
    return refusal(Files.write(folder.resolve(name), bytes));
  }

  @Test
  void saysWhatAFileOffTheFixedGridIs() throws IOException {
    refusal("VISSR_20020101_0031_IR1.A.IMG", "x").hasMessageStartingWith("The file is GMS VISSR");
    refusal("c", "\1\r\r\n123 \r\r\nTIGE04 KNES 081815\r\r\n")
        .hasMessageStartingWith("The file is GINI");
    refusal("d", "ESLF170A.AWX\0\0(\0" + "\0".repeat(14) + "SAT2004")
        .hasMessageStartingWith("The file is AWX");
    refusal("e", "").hasMessageStartingWith("The file is not a fixed-grid scene");

    refusal(
            new Fixture()
                .add("NOMChannelIR1", "y x", new short[2][2])
                .hdf5(folder.resolve("FY2G.hdf")))
        .hasMessageStartingWith("The file is FY-2");
  }

  @Test
  void passesOverThePapersOfADataStoreOrder() throws IOException {
    for (String name : List.of("manifest.xml", "EOPMetadata.xml")) {
      refusal(name, "<?xml version=\"1.0\"?>").isInstanceOf(PassedOverException.class);
    }
  }
}
