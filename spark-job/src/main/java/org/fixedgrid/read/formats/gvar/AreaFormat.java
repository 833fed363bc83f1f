package org.fixedgrid.read.formats.gvar;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.SceneFormat;

/** McIDAS AREA files. It takes those of any navigation, to say why only GVAR's are read. */
public final class AreaFormat implements SceneFormat {
  private static final int BLOCK_ROWS = 64;

  @Override
  public String name() {
    return "McIDAS AREA";
  }

  @Override
  public Optional<NameHint> hint(String fileName) {
    return Optional.empty();
  }

  @Override
  public boolean recognises(Source source) throws IOException {
    return AreaHeader.order(source).isPresent();
  }

  @Override
  public List<Part> describe(Source source, ReadOptions options) throws IOException {
    AreaHeader header = new AreaHeader(source);
    return header.channels.stream()
        .map(
            channel ->
                header.frame.part(name(), source.file(), channel, options, header.produced()))
        .toList();
  }

  @Override
  public PartReader open(Source source, Part part, ReadOptions options) throws IOException {
    AreaHeader header = new AreaHeader(source);
    GvarChannel channel =
        new GvarChannel(header.channels.get(0).goes(), Integer.parseInt(part.locator()));
    CountTable table = channel.table();
    int pixelBytes = header.channels.size() * header.valueBytes;
    return first -> {
      short[][] counts = new short[Math.min(BLOCK_ROWS, header.rows - first)][header.cols];
      ByteBuffer block =
          ByteBuffer.wrap(source.bytes(header.rowStart(first), counts.length * header.rowBytes()))
              .order(header.order);
      for (int row = 0; row < counts.length; row++) {
        int place = header.placeOf(channel, block, row * header.rowBytes());
        int at = row * header.rowBytes() + header.prefixBytes + place * header.valueBytes;
        for (int col = 0; col < header.cols && place >= 0; col++, at += pixelBytes) {
          counts[row][col] =
              GvarChannel.count(header.valueBytes == 2 ? block.getChar(at) : block.getInt(at));
        }
      }
      return new PixelRows.Counts(first, counts, table);
    };
  }
}
