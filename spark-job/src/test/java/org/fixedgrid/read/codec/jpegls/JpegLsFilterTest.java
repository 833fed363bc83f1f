package org.fixedgrid.read.codec.jpegls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.filter.FilterManager;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.binary.Zips;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Test;

class JpegLsFilterTest {
  private static final JpegLsFilter FILTER = new JpegLsFilter();
  private static final String SMOOTH = "1_12_41_smooth8.jls";
  private static final int[] SMOOTH_SIZE = {1, 1, 12, 41};

  private static Map<String, byte[]> streams() throws IOException {
    return Zips.read("codec/jpegls/charls-streams.zip");
  }

  private static byte[] real(String name) throws IOException {
    return Files.readAllBytes(Shared.file("real/jpeg-ls/" + name));
  }

  /** The samples of a variable, as little-endian 16-bit numbers. */
  private static byte[] throughHdf5(String file, String variable) throws IOException {
    FilterManager.addFilter(FILTER);
    try (Source source = LocalFiles.open(Shared.file("real/jpeg-ls/" + file))) {
      CountTable table = new CountTable(1, count -> count);
      PixelRows block = NcFile.of(source).variable(variable).image().counts(table).read(0);
      short[][] rows = ((PixelRows.Counts) block).rows();
      ByteBuffer bytes = ByteBuffer.allocate(2 * rows.length * rows[0].length);
      Arrays.stream(rows).forEach(bytes.order(ByteOrder.LITTLE_ENDIAN).asShortBuffer()::put);
      return bytes.array();
    }
  }

  @Test
  void undoesWhatCharLsEncoded() throws IOException {
    Map<String, byte[]> files = streams();
    List<String> names = files.keySet().stream().filter(name -> name.endsWith(".jls")).toList();
    assertThat(names).hasSize(45);
    for (String name : names) {
      int[] size =
          Arrays.stream(name.split("_", -1)).limit(3).mapToInt(Integer::parseInt).toArray();
      assertThat(FILTER.decode(files.get(name), new int[] {size[0], 1, size[1], size[2]}))
          .as(name)
          .isEqualTo(files.get(name.replace(".jls", ".raw")));
    }
  }

  @Test
  void decodesEumetsatsSamplesBareAndInHdf5() throws IOException {
    assertThat(FILTER.decode(real("sample_ref.jls"), new int[] {2, 1, 100, 200}))
        .isEqualTo(real("sample_ref.raw"));
    assertThat(throughHdf5("sample_ref.h5", "image")).isEqualTo(real("sample_ref.raw"));
    // This chunk would not shrink, so it is stored as it is.
    assertThat(throughHdf5("noise_sample_ref.h5", "image")).isEqualTo(real("noise_sample_ref.raw"));
  }

  @Test
  void decodesEumetsatsNetcdfSampleAsCharLsDoes() throws IOException {
    // The CRC-32 of what CharLS 2.4.1 makes of each chunk, widened to 16 bits.
    Map<String, Long> checksums =
        Map.of("effective_radiance", 742407L, "pixel_quality", 3588762248L);
    for (Map.Entry<String, Long> each : checksums.entrySet()) {
      CRC32 checksum = new CRC32();
      checksum.update(throughHdf5("sample.nc", each.getKey()));
      assertThat(checksum.getValue()).isEqualTo(each.getValue());
    }
  }

  @Test
  void aStreamThatLosesOrGainsBytesIsRejected() throws IOException {
    byte[] whole = streams().get(SMOOTH);
    for (int length = 0; length < whole.length + 8; length++) {
      byte[] changed =
          Arrays.copyOf(Arrays.copyOf(whole, Math.min(length, whole.length - 2)), length + 2);
      Arrays.fill(changed, Math.min(length, whole.length - 2), length, (byte) 0x55);
      ByteBuffer.wrap(changed).putShort(length, (short) 0xFFD9);
      if (!Arrays.equals(changed, whole)) {
        assertThatThrownBy(() -> FILTER.decode(changed, SMOOTH_SIZE))
            .isInstanceOf(BadInputException.class);
      }
    }
  }

  @Test
  void refusesLossyCodingAndWrongOrAbsurdSizes() throws IOException {
    byte[] stream = streams().get(SMOOTH);
    assertThatThrownBy(() -> FILTER.decode(stream, new int[] {1, 1, 41, 12}))
        .hasMessageContaining("not of the size");
    ByteBuffer.wrap(stream).putInt(7, -1);
    assertThatThrownBy(() -> FILTER.decode(stream, new int[] {1, 1, 65535, 65535}))
        .hasMessageContaining("the limit is");
    stream[22] = 2;
    assertThatThrownBy(() -> FILTER.decode(stream, SMOOTH_SIZE)).hasMessageContaining("lossy");
  }
}
