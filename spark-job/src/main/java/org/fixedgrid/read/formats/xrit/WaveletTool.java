package org.fixedgrid.read.formats.xrit;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.error.JobException;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.text.Words;

/**
 * EUMETSAT's xRITDecompress, for users who name it in the place of our own decoder. It is given one
 * file and writes another in its working folder.
 */
record WaveletTool(Path program, Duration timeLimit) {
  // It needs well under a second for a segment.
  private static final Duration TIME_LIMIT = Duration.ofSeconds(60);
  private static final int QUOTED_BYTES = 300;
  private static final int MAX_HEADER_GROWTH_BYTES = 1 << 16;
  // What a loader or a wrapper script exits with when the program itself cannot start.
  private static final List<Integer> CANNOT_START = List.of(126, 127);

  static Optional<WaveletTool> named(ReadOptions options) {
    return Optional.ofNullable(options.xritDecompress())
        .map(path -> new WaveletTool(Path.of(path).toAbsolutePath(), TIME_LIMIT));
  }

  void check() {
    if (!Files.isRegularFile(program) || !Files.isExecutable(program)) {
      throw cannotRun("it is not an executable file on this machine");
    }
  }

  /** The packed pixels of a compressed segment. */
  byte[] expand(XritHeader header, byte[] headerBytes, byte[] data) throws InterruptedIOException {
    Path folder = null;
    try {
      // Only its owner can enter this folder.
      folder = Files.createTempDirectory("fixedgrid-xrit-");
      Path input = folder.resolve(header.annotation().replaceAll("[^\\w-]", "_"));
      Files.write(input, headerBytes);
      Files.write(input, data, StandardOpenOption.APPEND);
      Path outputs = Files.createDirectory(folder.resolve("out"));
      run(input, outputs, folder.resolve("log"));
      return pixels(header, outputs);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Stopped waiting for " + program);
    } catch (IOException e) {
      throw cannotRun(e.toString());
    } finally {
      if (folder != null) {
        FileUtils.deleteQuietly(folder.toFile());
      }
    }
  }

  private void run(Path input, Path outputs, Path log) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(program.toString(), input.toString())
            .directory(outputs.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      process.getOutputStream().close();
      if (!process.waitFor(timeLimit.toMillis(), TimeUnit.MILLISECONDS)) {
        throw failed("did not finish in " + Words.duration(timeLimit.toMillis() / 1000.0));
      }
    } finally {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
    }
    if (process.exitValue() != 0) {
      String outcome = "exited with " + process.exitValue() + " (" + beginning(log) + ")";
      throw CANNOT_START.contains(process.exitValue())
          ? cannotRun("it " + outcome)
          : failed(outcome);
    }
  }

  private static String beginning(Path log) throws IOException {
    try (InputStream in = Files.newInputStream(log)) {
      return Words.printable(
          new String(in.readNBytes(QUOTED_BYTES), StandardCharsets.UTF_8).strip());
    }
  }

  private byte[] pixels(XritHeader header, Path outputs) throws IOException {
    List<Path> files;
    try (Stream<Path> listing = Files.list(outputs)) {
      files = listing.filter(Files::isRegularFile).limit(2).toList();
    }
    if (files.size() != 1) {
      throw failed(files.isEmpty() ? "wrote no file" : "wrote more than one file");
    }
    long limit = header.headerBytes() + MAX_HEADER_GROWTH_BYTES + header.pixelBytes();
    if (Files.size(files.get(0)) > limit) {
      throw failed("wrote more than the segment can hold");
    }
    byte[] file = Files.readAllBytes(files.get(0));
    try {
      XritHeader plain = new XritHeader(file);
      if (!plain.isCompressed()
          && plain.lines() == header.lines()
          && plain.cols() == header.cols()
          && plain.bitsPerPixel() == header.bitsPerPixel()
          && file.length >= plain.headerBytes() + header.pixelBytes()) {
        return Arrays.copyOfRange(file, plain.headerBytes(), file.length);
      }
    } catch (BadInputException e) {
      throw failed("wrote a file that is no HRIT segment");
    }
    throw failed("wrote a file that is not this segment, whole and uncompressed");
  }

  private BadInputException failed(String outcome) {
    return new BadInputException("The segment cannot be decompressed: " + program + " " + outcome);
  }

  private JobException cannotRun(String cause) {
    return new JobException("Cannot run --xrit-decompress " + program + ": " + cause);
  }
}
