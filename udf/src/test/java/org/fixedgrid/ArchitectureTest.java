package org.fixedgrid;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.fixedgrid");

  @Test
  void theGeometryNeedsNothingButTheJdk() {
    classes()
        .that()
        .resideOutsideOfPackage("org.fixedgrid.sql")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "java..", "org.jspecify..", "org.fixedgrid.geometry", "org.fixedgrid.internal..")
        .check(CLASSES);
  }

  @Test
  void theSqlPackageShowsThreeClasses() {
    assertThat(CLASSES.getPackage("org.fixedgrid.sql").getClasses())
        .filteredOn(c -> c.isTopLevelClass() && c.getModifiers().contains(JavaModifier.PUBLIC))
        .extracting(JavaClass::getSimpleName)
        .containsExactlyInAnyOrder("FixedGridCatalog", "FixedGridExtensions", "FixedGridFunctions");
  }
}
