package org.fixedgrid.store.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.ZstdDecompressCtx;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridValuesReader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.fixedgrid.internal.CompactDecoder;
import org.fixedgrid.io.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * Reads back what {@link TableWriter} wrote, a page at a time. Unlike the library's readers, which
 * load a whole row group and copy each value several times, it can pick single rasters and
 * decompress them into the caller's array. For one thread; it keeps one file open.
 */
public final class PageReader implements Closeable {
  private static final byte[] MAGIC = "PAR1".getBytes(US_ASCII);
  private static final int TAIL_BYTES = Integer.BYTES + 4;

  /** Twice the float32 pixels of the largest tile. */
  private static final int MAX_PAGE_BYTES = 1 << 27;

  private final Storage storage;
  private final ZstdDecompressCtx zstd = new ZstdDecompressCtx();
  private final CompactDecoder decoder = new CompactDecoder();
  private @Nullable Path openPath;
  private @Nullable FSDataInputStream open;
  private byte[] packed = new byte[0];
  private int packedEnd;
  private long batch;

  /** A page that is in this reader's memory, still compressed, until {@link #forget}. */
  public record Fetched(int offset, int length, int rawBytes) {}

  public PageReader(Storage storage) {
    this.storage = storage;
  }

  public PagedFile footer(Path path, long fileBytes) throws IOException {
    FSDataInputStream in = stream(path);
    byte[] tail = new byte[TAIL_BYTES];
    if (fileBytes >= TAIL_BYTES) {
      in.readFully(fileBytes - TAIL_BYTES, tail);
    }
    int length = ByteBuffer.wrap(tail).order(LITTLE_ENDIAN).getInt();
    if (!Arrays.equals(tail, Integer.BYTES, TAIL_BYTES, MAGIC, 0, MAGIC.length)
        || length < 0
        || length > fileBytes - TAIL_BYTES) {
      throw new IOException("it is cut short, or is not Parquet");
    }
    byte[] footer = new byte[length];
    in.readFully(fileBytes - TAIL_BYTES - length, footer);
    return new PagedFile(path, Util.readFileMetaData(new ByteArrayInputStream(footer)));
  }

  /** The little-endian values of a required column of numbers or times. */
  public ByteBuffer numbers(PagedFile.Group group, String column) throws IOException {
    return ByteBuffer.wrap(onlyPage(group, column)).order(LITTLE_ENDIAN);
  }

  private byte[] onlyPage(PagedFile.Group group, String column) throws IOException {
    return takeOut(fetch(stream(group.path()), group.start(column), group.rows()));
  }

  /** Decompresses the page that was fetched last, and frees its room. */
  private byte[] takeOut(Fetched page) throws IOException {
    byte[] plain = new byte[page.rawBytes];
    decompress(page, plain);
    packedEnd = page.offset;
    return plain;
  }

  public @Nullable Double[] optionalDoubles(PagedFile.Group group, String column)
      throws IOException {
    ByteBuffer page = numbers(group, column);
    RunLengthBitPackingHybridValuesReader present = new RunLengthBitPackingHybridValuesReader(1);
    present.initFromPage(group.rows(), ByteBufferInputStream.wrap(page.duplicate()));
    page.position(Integer.BYTES + page.getInt(0));
    @Nullable Double[] values = new Double[group.rows()];
    for (int i = 0; i < values.length; i++) {
      values[i] = present.readInteger() == 0 ? null : page.getDouble();
    }
    return values;
  }

  /** A text that repeats the one before is the same object. */
  public String[] texts(PagedFile.Group group, String column) throws IOException {
    byte[] bytes = onlyPage(group, column);
    ByteBuffer page = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    String[] texts = new String[group.rows()];
    int lastStart = 0;
    int lastEnd = 0;
    for (int i = 0; i < texts.length; i++) {
      int start = lastEnd + Integer.BYTES;
      int end = start + page.getInt(lastEnd);
      texts[i] =
          i > 0 && Arrays.equals(bytes, start, end, bytes, lastStart, lastEnd)
              ? texts[i - 1]
              : new String(bytes, start, end - start, UTF_8);
      lastStart = start;
      lastEnd = end;
    }
    return texts;
  }

  /** One row's page of a binary column. It is quickest to ask in the order of the file. */
  public Fetched fetch(PagedFile.Group group, String column, int row) throws IOException {
    FSDataInputStream in = stream(group.path());
    long[] starts = group.pageStarts(column);
    int known = row;
    while (starts[known] == 0) {
      known--;
    }
    for (; known < row; known++) {
      int length = header(in, starts[known], 1).getCompressed_page_size();
      starts[known + 1] = in.getPos() + length;
    }
    Fetched page = fetch(in, starts[row], 1);
    starts[row + 1] = in.getPos();
    return page;
  }

  private Fetched fetch(FSDataInputStream in, long start, int values) throws IOException {
    PageHeader header = header(in, start, values);
    Fetched page =
        new Fetched(
            packedEnd, header.getCompressed_page_size(), header.getUncompressed_page_size());
    packedEnd += page.length;
    if (packedEnd > packed.length) {
      packed = Arrays.copyOf(packed, packedEnd + packedEnd / 2);
    }
    in.readFully(packed, page.offset, page.length);
    return page;
  }

  /** Decompresses every page of a file, which tests its checksum. */
  public void verify(PagedFile file) throws IOException {
    for (PagedFile.Group group : file.groups()) {
      FSDataInputStream in = stream(group.path());
      for (String column : file.columns()) {
        boolean isBinary = column.endsWith(".data");
        long start = group.start(column);
        for (int page = 0; page < (isBinary ? group.rows() : 1); page++) {
          byte[] unused = takeOut(fetch(in, start, isBinary ? 1 : group.rows()));
          start = in.getPos();
        }
        if (start != group.start(column) + group.bytes(column)) {
          throw new IOException("the column " + column + " does not end where the footer says");
        }
      }
    }
  }

  private static PageHeader header(FSDataInputStream in, long start, int values)
      throws IOException {
    in.seek(start);
    PageHeader header = Util.readPageHeader(in);
    if (!header.isSetData_page_header()
        || header.getData_page_header().getEncoding() != Encoding.PLAIN
        || header.getData_page_header().getNum_values() != values
        || Integer.compareUnsigned(header.getCompressed_page_size(), MAX_PAGE_BYTES) > 0
        || Integer.compareUnsigned(header.getUncompressed_page_size(), MAX_PAGE_BYTES) > 0) {
      throw new IOException("the page at byte " + start + " is damaged, or not fixedgrid's");
    }
    return header;
  }

  /** A binary value follows its length, so it starts at {@link Integer#BYTES}. */
  public void decompress(Fetched page, byte[] into) throws IOException {
    int size = zstd.decompressByteArray(into, 0, page.rawBytes, packed, page.offset, page.length);
    if (size != page.rawBytes) {
      throw new IOException("a page holds " + size + " bytes, and should hold " + page.rawBytes);
    }
  }

  /** The whole of one row's binary value. */
  public byte[] binary(PagedFile.Group group, String column, int row) throws IOException {
    byte[] plain = takeOut(fetch(group, column, row));
    return Arrays.copyOfRange(plain, Integer.BYTES, plain.length);
  }

  /** One that keeps its buffers from tile to tile. */
  public CompactDecoder decoder() {
    return decoder;
  }

  /** Frees the room of every page that was fetched. */
  public void forget() {
    packedEnd = 0;
    batch++;
  }

  /** Changes whenever pages are forgotten. */
  public long batch() {
    return batch;
  }

  private FSDataInputStream stream(Path path) throws IOException {
    FSDataInputStream in = open;
    if (in == null || !path.equals(openPath)) {
      closeFile();
      in = storage.fileSystem(path).open(path);
      open = in;
      openPath = path;
    }
    return in;
  }

  private void closeFile() throws IOException {
    FSDataInputStream in = open;
    open = null;
    if (in != null) {
      in.close();
    }
  }

  @Override
  public void close() throws IOException {
    zstd.close();
    closeFile();
  }
}
