package org.fixedgrid.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The tarball, unpacked under an awkward name and called through a link from another folder. */
class LauncherIT {
  private static final String INPUT = Work.AWKWARD + " in";
  private static final String OUR_PROGRESS = "fixedgrid: .*|.*\\d scenes?\\b.*";

  private static Tarball product;
  private static Path link;
  private static Path elsewhere;

  @BeforeAll
  static void install() throws Exception {
    product = Tarball.unpackInto(Work.folder("opt").resolve(Work.AWKWARD));
    link = Files.createSymbolicLink(Work.folder("bin").resolve("fixedgrid"), product.launcher());
    elsewhere = Files.createDirectory(Work.folder("home").resolve(Work.AWKWARD));
    FileUtils.copyDirectory(Archive.FOLDER.toFile(), elsewhere.resolve(INPUT).toFile());
  }

  @Test
  void fetchesItsOwnSpark() throws Exception {
    harmonisesQuietly(Map.of(), Work.AWKWARD + " own");
  }

  @Test
  void usesTheSparkInSparkHome() throws Exception {
    harmonisesQuietly(Spark.OLDEST.environment(Spark.OLDEST.install()), Work.AWKWARD + " home");
  }

  @Test
  void reportsWrongUsageInOneLine() throws Exception {
    Child run =
        launch(Spark.NEWEST.environment(Spark.NEWEST.install()), Options.of("harmonies"))
            .exitsWith(2);

    assertThat(run.out()).isEmpty();
    // Spark 4's spark-submit asks for an incubating module, and the JVM always says so.
    assertThat(run.err().replaceFirst("WARNING: Using incubator modules.*\n", ""))
        .hasLineCount(1)
        .startsWith("fixedgrid: ")
        .contains("harmonise");
  }

  @Test
  void namesASparkHomeWithoutSpark() throws Exception {
    Child run = launch(Map.of("SPARK_HOME", elsewhere.toString()), Options.of("grids"));

    assertThat(run.exitsWith(1).err()).contains(elsewhere + ", which has no bin/spark-submit");
  }

  @Test
  void carriesItsLicenceAndManual() throws Exception {
    assertThat(product.home().resolve("docs/how-to/install.md")).isNotEmptyFile();
    for (String name : List.of("LICENSE", "NOTICE")) {
      Path original = Work.CHECKOUT.resolve(name);
      assertThat(product.home().resolve(name)).hasSameBinaryContentAs(original);
      for (String jar : List.of("lib/fixedgrid.jar", "lib/fixedgrid-udf.jar")) {
        try (ZipFile zip = new ZipFile(product.home().resolve(jar).toFile())) {
          assertThat(zip.getInputStream(zip.getEntry("META-INF/" + name)))
              .hasBinaryContent(Files.readAllBytes(original));
        }
      }
    }
  }

  private static void harmonisesQuietly(Map<String, String> environment, String out)
      throws Exception {
    Options command =
        Archive.harmonise(INPUT, out).with("--driver-memory", "1g").conf("spark.ui.enabled", false);

    Child run = launch(environment, command).exitsWith(0);

    assertThat(run.out()).hasLineCount(4).startsWith("Wrote 6 scenes to " + out);
    assertThat(run.out()).contains("Of 24 files, written: 24.");
    assertThat(run.err().lines().filter(line -> !line.matches(OUR_PROGRESS))).isEmpty();
    assertThat(Archive.rows(elsewhere.resolve(out).toString()))
        .isEqualTo(Archive.rows(Archive.LOCAL_DATASET));
  }

  private static Child launch(Map<String, String> environment, Options command) throws Exception {
    Map<String, String> ascii = new HashMap<>(environment);
    ascii.put("LANG", "C");
    return new Child("launcher", elsewhere, ascii, Options.of(link).with(command.list()).list());
  }
}
