package org.fixedgrid.io.archive;

import static java.util.zip.ZipEntry.DEFLATED;
import static java.util.zip.ZipEntry.STORED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.fixedgrid.io.archive.Wrappings.compress;
import static org.fixedgrid.io.archive.Wrappings.tar;
import static org.fixedgrid.io.archive.Wrappings.zip;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.conf.Configuration;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Wrappings.Entry;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.RemoteFileSystem;
import org.fixedgrid.io.storage.Storage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What comes out of compressions and archives, sound or not. */
class ArchiveMembersTest {
  private static final List<Entry> THREE =
      List.of(entry("a", 70_000), entry("2018/风云 b", 20_000), entry("c".repeat(120), 30_000));

  @TempDir Path folder;
  private final Storage storage = new Storage(RemoteFileSystem.register(new Configuration()));
  private int stored;

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "xz"})
  void aCompressedFileReadsAsThePlainOneInAnyOrder(String kind) throws IOException {
    byte[] plain = entry("a", 200_000).bytes();
    byte[] joined =
        ArrayUtils.addAll(
            compress(kind, Arrays.copyOf(plain, 700)),
            compress(kind, Arrays.copyOfRange(plain, 700, plain.length)));
    InputFile file = store(joined);
    Random random = new Random(1);
    for (int round = 0; round < 8; round++) {
      try (Source source = new Source(storage, file)) {
        for (int i = 0; i < 5; i++) {
          int from = random.nextInt(plain.length + 1000);
          byte[] got = new byte[random.nextInt(70_000)];
          int count = source.readForward(from, got, 0, got.length);
          int end = Math.min(plain.length, from + got.length);
          assertThat(Arrays.copyOf(got, count))
              .isEqualTo(Arrays.copyOfRange(plain, Math.min(from, end), end));
        }
        assertThat(source.bytes(0, (int) source.size())).isEqualTo(plain);
      }
    }
    assertThat(read(store(Arrays.copyOf(joined, joined.length - 9))).toString())
        .startsWith("The file is truncated");
  }

  @Test
  void everyKindOfArchiveGivesItsMembers() throws IOException {
    for (byte[] archive : archives().values()) {
      assertThat(contents(archive)).isEqualTo(expected("!/", THREE));
    }
    byte[] padded = Arrays.copyOf(archives().get("tar.gz"), 20 * 10_240);
    assertThat(contents(padded)).isEqualTo(expected("!/", THREE));
    byte[] joined = ArrayUtils.addAll(tar(THREE.subList(0, 1)), tar(THREE.subList(1, 3)));
    assertThat(contents(joined)).isEqualTo(expected("!/", THREE));
    byte[] inner = zip(DEFLATED, List.of(new Entry("a.xz", compress("xz", THREE.get(0).bytes()))));
    assertThat(contents(compress("gz", tar(List.of(new Entry("in.zip", inner))))))
        .isEqualTo(Map.of("!/in.zip!/a.xz", Arrays.hashCode(THREE.get(0).bytes())));
  }

  @Test
  void namesAreOnlyTextAndNoneHidesAnother() throws IOException {
    List<Entry> odd =
        List.of(entry("../up", 1), entry("/root", 2), entry("./root", 3), entry("x/._root", 4));
    assertThat(contents(tar(odd)).keySet()).containsExactly("!/../up", "!/root", "!2/root");
    assertThat(folder.toFile().list()).hasSize(1);
    assertThat(folder.resolveSibling("up")).doesNotExist();
  }

  @Test
  void noCutOrChangedByteLosesOrAltersAMemberInSilence() throws IOException {
    Random random = new Random(7);
    Map<String, Object> whole = expected("!/", THREE);
    for (Map.Entry<String, byte[]> archive : archives().entrySet()) {
      byte[] sound = archive.getValue();
      for (int i = 0; i < 18; i++) {
        byte[] bytes = sound.clone();
        int at = 600 + random.nextInt(sound.length - 600);
        if (i % 3 == 0) {
          bytes = Arrays.copyOf(bytes, i % 2 == 0 ? at : at / 512 * 512);
        } else if (i % 3 == 1 || archive.getKey().equals("tar")) {
          // A download that reserved its room. A plain tar has no checksum of its last file.
          Arrays.fill(bytes, at / 2, bytes.length, (byte) 0);
        } else {
          bytes[at] ^= 4;
        }
        Map<String, Object> got = contents(bytes);
        if (!got.equals(whole)) {
          assertThat(got.values())
              .as(archive.getKey() + i)
              .hasAtLeastOneElementOfType(String.class);
          got.values().removeIf(String.class::isInstance);
          assertThat(whole.entrySet()).as(archive.getKey() + i).containsAll(got.entrySet());
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tar", "tar.gz"})
  void theMembersBeforeACutAreKept(String kind) throws IOException {
    byte[] archive = archives().get(kind);
    Map<String, Object> got = contents(Arrays.copyOf(archive, archive.length * 9 / 10));
    assertThat(got).containsAllEntriesOf(expected("!/", THREE.subList(0, 2))).hasSize(4);
    assertThat(got.get("!/" + THREE.get(2).name()).toString()).contains("truncated");
    assertThat(got.get("").toString()).contains("truncated");
  }

  @Test
  void aZipWhoseDirectoryBreaksOffSaysSo() throws IOException {
    byte[] bytes = zip(STORED, THREE);
    bytes[new String(bytes, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2")] = 0;
    assertThat(contents(bytes).get("").toString()).contains("after 2 of 3 entries");
  }

  @Test
  void whatIsPastALimitIsRefused() throws IOException {
    byte[] nested = THREE.get(0).bytes();
    byte[] compressed = nested;
    for (int depth = 0; depth < 4; depth++) {
      nested = tar(List.of(new Entry("in", nested)));
      compressed = compress("gz", compressed);
    }
    assertThat(contents(nested).get("").toString()).contains("deeper than the limit of 3");
    assertThat(contents(compressed).get("").toString()).contains("limit of 2 times");

    byte[] zeros = compress("gz", new byte[16 << 20]);
    byte[] bomb = new byte[500 * zeros.length];
    for (int at = 0; at < bomb.length; at += zeros.length) {
      System.arraycopy(zeros, 0, bomb, at, zeros.length);
    }
    assertThat(read(store(bomb)).toString()).contains("limit of 200 times its size");
    assertThat(RemoteFileSystem.BYTES.get()).isLessThan(bomb.length / 4);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aThousandMembersCostFewPassesOverTheirTar(boolean gzipped) throws IOException {
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      entries.add(entry("scene" + i, 4000));
    }
    byte[] archive = gzipped ? compress("gz", tar(entries)) : tar(entries);
    assertThat(contents(archive)).isEqualTo(expected("!/", entries));
    // Once to list and once to read; a compressed one is listed from what was expanded.
    assertThat(RemoteFileSystem.BYTES.get()).isLessThan((gzipped ? 2L : 4L) * archive.length);
  }

  @Test
  void aCompanionIsFoundHoweverItIsWrapped() throws IOException {
    byte[] prologue = entry("PRO", 900).bytes();
    Files.write(folder.resolve("OUT.gz"), compress("gz", prologue));
    Files.write(folder.resolve("OWN.zip"), zip(DEFLATED, List.of(new Entry("OWN", prologue))));
    List<Entry> entries =
        List.of(
            entry("day/segment", 10),
            entry("other/IN", 900),
            new Entry("day/IN.xz", compress("xz", prologue)));
    InputFile segment = list(store(compress("gz", tar(entries)))).get(0);
    try (Source source = new Source(storage, segment)) {
      for (String name : List.of("IN", "OUT", "OWN")) {
        assertThat(source.sibling(name).orElseThrow().head(1000)).isEqualTo(prologue);
      }
      assertThat(source.sibling("ABSENT")).isEmpty();
    }
  }

  private static Map<String, byte[]> archives() throws IOException {
    Map<String, byte[]> all = new LinkedHashMap<>();
    all.put("tar", tar(THREE));
    all.put("tar.gz", compress("gz", tar(THREE)));
    all.put("tar.bz2", compress("bzip2", tar(THREE)));
    all.put("tar.xz", compress("xz", tar(THREE)));
    all.put("zip", zip(DEFLATED, THREE));
    all.put("stored zip", zip(STORED, THREE));
    return all;
  }

  private static Entry entry(String name, int length) {
    byte[] bytes = new byte[length];
    Random random = new Random(name.hashCode());
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) (1 + random.nextInt(16));
    }
    return new Entry(name, bytes);
  }

  private static Map<String, Object> expected(String prefix, List<Entry> entries) {
    Map<String, Object> hashes = new LinkedHashMap<>();
    entries.forEach(entry -> hashes.put(prefix + entry.name(), Arrays.hashCode(entry.bytes())));
    return hashes;
  }

  private InputFile store(byte[] bytes) throws IOException {
    return new InputFile(
        "remote:" + Files.write(folder.resolve("f" + stored++), bytes), bytes.length, 0);
  }

  private List<InputFile> list(InputFile file) {
    return ArchiveMembers.of(storage, file, each -> !each.name().startsWith("scene"));
  }

  /** What {@link #read} gives for each listed file, by its path after the archive's. */
  private Map<String, Object> contents(byte[] archive) throws IOException {
    InputFile file = store(archive);
    Map<String, Object> found = new LinkedHashMap<>();
    list(file).forEach(each -> found.put(each.path().substring(file.path().length()), read(each)));
    return found;
  }

  /** The hash of the content, or the reason that it is rejected for. */
  private Object read(InputFile file) {
    try (Source source = new Source(storage, file)) {
      return source.guard(() -> Arrays.hashCode(source.bytes(0, (int) source.size())));
    } catch (BadInputException e) {
      return e.getMessage();
    }
  }

  @Test
  void endlessNamesAreRefusedAtTheFirst() throws IOException {
    List<Entry> entries = List.of(entry("a".repeat(5000), 1));
    for (byte[] archive : List.of(compress("gz", tar(entries)), zip(DEFLATED, entries))) {
      assertThat(ArchiveMembers.of(storage, store(archive), file -> true))
          .singleElement()
          .extracting(InputFile::fault)
          .asString()
          .contains("a name longer than the limit of 4096");
    }
  }

  @Test
  void membersShareOneLimitOnWhatTheyExpandTo() throws IOException {
    // Each is within the limit of one file, and all would take 800 MB.
    byte[] zeros = compress("gz", new byte[20 << 20]);
    List<Entry> entries =
        IntStream.range(0, 40).mapToObj(i -> new Entry(i + ".gz", zeros)).toList();
    List<InputFile> members =
        ArchiveMembers.of(storage, store(zip(DEFLATED, entries)), file -> file.member() == null);
    assertThat(members).hasSize(40);
    assertThat(read(members.get(7)).toString()).contains("more than its share of the limit");
  }
}
