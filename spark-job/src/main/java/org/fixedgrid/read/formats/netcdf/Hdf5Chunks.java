package org.fixedgrid.read.formats.netcdf;

import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.ChunkOffset;
import io.jhdf.dataset.chunked.ChunkedDatasetV3;
import io.jhdf.dataset.chunked.ChunkedDatasetV4;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.scene.Limits;

/**
 * The chunks of one HDF5 variable. jHDF finds them; they are read and decoded here, because its own
 * decoding copies each several times and ignores the mask of filters that a chunk skipped.
 */
final class Hdf5Chunks {
  private static final int B_TREE_INDEX = 5;

  private final Source source;
  private final DatasetBase dataset;
  private final long baseAddress;
  private final int[] shape;
  private final int chunkBytes;
  private final Map<ChunkOffset, Chunk> index;
  private final ChunkFilters filters;
  private byte[] stored = new byte[0];

  Hdf5Chunks(Source source, HdfBackingStorage storage, DatasetBase dataset) {
    this.source = source;
    this.dataset = dataset;
    baseAddress = storage.getUserBlockSize();
    shape = ((ChunkedDataset) dataset).getChunkDimensions();
    int elementBytes = dataset.getDataType().getSize();
    double bytes = Arrays.stream(shape).asDoubleStream().reduce(elementBytes, (a, b) -> a * b);
    chunkBytes = Limits.checkBlock("a chunk", (long) bytes);
    if (shape.length != dataset.getDimensions().length
        || Arrays.stream(shape).anyMatch(n -> n < 1)) {
      throw new BadInputException(
          "The header contradicts itself: chunks of " + Arrays.toString(shape));
    }
    filters = new ChunkFilters(dataset, chunkBytes);
    index = index(storage, dataset);
  }

  // jHDF shows the index only to subclasses.
  private static Map<ChunkOffset, Chunk> index(HdfBackingStorage storage, DatasetBase of) {
    if (of instanceof ChunkedDatasetV3) {
      return new ChunkedDatasetV3(
          storage, of.getAddress(), of.getName(), of.getParent(), of.getHeader()) {
        Map<ChunkOffset, Chunk> index() {
          return getChunkLookup();
        }
      }.index();
    }
    requireRegularIndex(of);
    return new ChunkedDatasetV4(
        storage, of.getAddress(), of.getName(), of.getParent(), of.getHeader()) {
      Map<ChunkOffset, Chunk> index() {
        return getChunkLookup();
      }
    }.index();
  }

  // An array index has room for the variable's largest size, and jHDF counts by its present size.
  private static void requireRegularIndex(DatasetBase dataset) {
    byte kind =
        dataset.getHeader().getMessageOfType(ChunkedDataLayoutMessageV4.class).getIndexingType();
    long[] size = dataset.getDimensionsAsLong();
    long[] largest = dataset.getMaxSize();
    if (kind != B_TREE_INDEX
        && largest != null
        && largest.length == size.length
        && !Arrays.equals(size, 1, size.length, largest, 1, size.length)) {
      throw new BadInputException(
          "The variable "
              + dataset.getName()
              + " has a chunk index that fixedgrid cannot follow; rewrite the file with h5repack -f GZIP=1");
    }
  }

  static ByteOrder byteOrder(DatasetBase dataset) {
    DataType type = dataset.getDataType();
    DataType base = type instanceof EnumDataType names ? names.getBaseType() : type;
    return base instanceof OrderedDataType ordered
        ? ordered.getByteOrder()
        : ByteOrder.LITTLE_ENDIAN;
  }

  int size(int dimension) {
    return shape[dimension];
  }

  /**
   * The chunk that starts at an offset, good until the next call. One that was never written holds
   * the variable's fill value, and is empty if there is none.
   */
  Optional<ByteBuffer> read(long[] offset) throws IOException {
    Chunk chunk = index.get(new ChunkOffset(offset));
    Optional<byte[]> bytes =
        chunk == null || chunk.getAddress() < 0 ? filled() : Optional.of(decode(chunk));
    return bytes.map(each -> ByteBuffer.wrap(each).order(byteOrder(dataset)));
  }

  private byte[] decode(Chunk chunk) throws IOException {
    int length = Limits.checkBlock("a stored chunk", chunk.getSize());
    long address = baseAddress + chunk.getAddress();
    if (address > source.size() - length) {
      throw source.truncated(address + length);
    }
    if (stored.length < length) {
      stored = new byte[length + length / 4];
    }
    source.read(address, stored, 0, length);
    return filters.decode(stored, length, chunk.getFilterMask());
  }

  private Optional<byte[]> filled() {
    return dataset.getHeader().getMessagesOfType(FillValueMessage.class).stream()
        .filter(FillValueMessage::isFillValueDefined)
        .map(FillValueMessage::getFillValue)
        .filter(fill -> fill.limit() == dataset.getDataType().getSize())
        .findFirst()
        .map(
            fill -> {
              byte[] bytes = new byte[chunkBytes];
              for (int i = 0; i < bytes.length; i++) {
                bytes[i] = fill.get(i % fill.limit());
              }
              return bytes;
            });
  }
}
