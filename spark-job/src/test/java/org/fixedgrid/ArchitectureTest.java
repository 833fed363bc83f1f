package org.fixedgrid;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("org.fixedgrid");

  @Test
  void packagesHaveNoCycles() {
    slices().matching("org.fixedgrid.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void readersAndResamplingKnowNoSpark() {
    noClasses()
        .that()
        .resideInAnyPackage("..geometry..", "..scene..", "..formats..", "..resample..")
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
