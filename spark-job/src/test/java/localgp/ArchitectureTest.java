package localgp;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
import localgp.cli.Main;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CORE = modulesOf(LocalGP.class);
  private static final JavaClasses PRODUCT = modulesOf(LocalGP.class, Main.class);

  private static JavaClasses modulesOf(Class<?>... members) {
    return new ClassFileImporter()
        .importUrls(
            Arrays.stream(members)
                .map(member -> member.getProtectionDomain().getCodeSource().getLocation())
                .toList());
  }

  @Test
  void coreKnowsNoSpark() {
    assertThat(CORE.contain(Main.class)).isFalse();
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "org.apache.arrow..")
        .check(CORE);
  }

  @Test
  void theLikelihoodKnowsNoSearch() {
    noClasses()
        .that()
        .resideInAPackage("localgp.internal.likelihood")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("localgp.internal.search")
        .check(CORE);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void onlyOnePackageKnowsTheVectorApiAndOneClassBreeze() {
    noClasses()
        .that()
        .resideOutsideOfPackage("localgp.internal.simd")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator..")
        .check(PRODUCT);
    noClasses()
        .that()
        .haveNameNotMatching(".*DenseAlgebra.*")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("breeze..")
        .check(PRODUCT);
  }

  @Test
  void allButThePublishedPackagesAreInternal() {
    classes()
        .should()
        .resideInAnyPackage(
            "localgp", "localgp.settings", "localgp.cli", "localgp.ml", "localgp.internal..")
        .check(PRODUCT);
  }
}
