package org.fixedgrid;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages("org.fixedgrid");

  @Test
  void packagesHaveNoCycles() {
    slices().matching("org.fixedgrid.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  /** Each layer may use those after it. */
  @Test
  void dataFlowsOneWay() {
    List<String> layers =
        List.of(
            "cli", "jobs", "source", "store", "regrid", "place", "read", "tasks", "io", "text",
            "error");
    for (int i = 1; i < layers.size(); i++) {
      forbid(layers.get(i), layers.subList(0, i));
    }
    forbid(
        "draw",
        List.of("cli", "jobs", "source", "store", "regrid", "place", "read.plan", "read.formats"));
    layers.subList(2, layers.size()).forEach(layer -> forbid(layer, List.of("draw", "intercal")));
    forbid(
        "intercal", List.of("cli", "jobs", "source", "store", "draw", "read.plan", "read.formats"));
  }

  @Test
  void everyClassIsInALayer() {
    classes()
        .should()
        .resideInAnyPackage(
            packages(
                List.of(
                    "cli",
                    "jobs",
                    "source",
                    "store",
                    "regrid",
                    "place",
                    "read",
                    "draw",
                    "intercal",
                    "tasks",
                    "io",
                    "text",
                    "error",
                    "geometry",
                    "sql",
                    "internal")))
        .check(PRODUCT);
  }

  @Test
  void noJobUsesAnother() {
    slices().matching("org.fixedgrid.jobs.(*)..").should().notDependOnEachOther().check(PRODUCT);
  }

  @Test
  void regriddingKnowsNoFormat() {
    forbid("regrid", List.of("read.formats", "read.plan"));
  }

  /** Planning moves only text and numbers, and tiles are sorted with a serialiser of their own. */
  @Test
  void onlyRddsHasSparkSerialiseItems() {
    String moves =
        "parallelize.*|broadcast|collect.*|take.*|first|(tree)?(fold|reduce|aggregate|Reduce|Aggregate).*|toLocalIterator"
            + "|.*ByKey|groupBy|.*[jJ]oin|cogroup|distinct|sortBy|partitionBy|repartition.*|persist|cache";
    noClasses()
        .that()
        .resideOutsideOfPackage("..read.plan")
        .and()
        .haveNameNotMatching(".*\\.(Rdds|SortedTiles)\\b.*")
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "a method of Spark's that moves items",
                call ->
                    call.getTargetOwner().getPackageName().equals("org.apache.spark.api.java")
                        && call.getName().matches(moves)))
        .check(PRODUCT);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(PRODUCT.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName))
        .filteredOn(name -> !name.equals("package-info"))
        .doesNotHaveDuplicates();
  }

  private static void forbid(String layer, List<String> others) {
    noClasses()
        .that()
        .resideInAnyPackage(packages(List.of(layer)))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages(others))
        .check(PRODUCT);
  }

  private static String[] packages(List<String> layers) {
    return layers.stream().map(layer -> "org.fixedgrid." + layer + "..").toArray(String[]::new);
  }

  @Test
  void readersAndResamplingKnowNoSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..geometry..",
            "..scene..",
            "..formats..",
            "..codec..",
            "..intercal..",
            "..calibration..",
            "..place..",
            "..regrid..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "scala..")
        .check(PRODUCT);
  }

  @Test
  void nothingUsesWhatDiffersBetweenSpark3And4() {
    // The SQL functions are handed a Seq by Spark, and use only what both Scalas share.
    noClasses()
        .that()
        .resideOutsideOfPackage("org.fixedgrid.sql")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("com.google.common..")
        .orShould()
        .dependOnClassesThat()
        .haveFullyQualifiedName("scala.collection.Seq")
        .check(PRODUCT);
  }
}
