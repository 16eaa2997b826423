package dev.authstarter;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

class ArchitectureTests {

	private static final JavaClasses CLASSES = new ClassFileImporter()
		.withImportOption(new ImportOption.DoNotIncludeTests())
		.withImportOption((location) -> !location.contains("/support/"))
		.importPackages("dev.authstarter");

	private static final List<String> SIGN_IN = List.of("signin", "session", "token", "store", "message");

	/** What each package may use beside itself and the shared plumbing. */
	private static final Map<String, List<String>> ARROWS = Map.ofEntries(Map.entry("internal", List.of()),
			Map.entry("store", List.of()), Map.entry("message", List.of()), Map.entry("token", List.of("store")),
			Map.entry("session", List.of("token", "store")), Map.entry("signin", SIGN_IN),
			Map.entry("provider.oauth2", SIGN_IN), Map.entry("provider.oauth1", SIGN_IN),
			Map.entry("provider.link", SIGN_IN), Map.entry("provider.code", SIGN_IN),
			Map.entry("provider.password", SIGN_IN), Map.entry("web", SIGN_IN), Map.entry("issuer", with("web")),
			Map.entry("client", with("web")), Map.entry("factor", with("web")),
			Map.entry("migration", with("issuer", "provider.password")),
			Map.entry("observe", with("web", "factor", "issuer", "client")));

	private static List<String> with(String... more) {
		return Stream.concat(SIGN_IN.stream(), Stream.of(more)).toList();
	}

	private static String[] packages(Stream<String> names) {
		return names.map((name) -> "dev.authstarter." + name + "..").toArray(String[]::new);
	}

	@Test
	void packagesUseOnlyThoseBelowThem() {
		ARROWS.forEach((name, allowed) -> noClasses().that()
			.resideInAnyPackage(packages(Stream.of(name)))
			.should()
			.dependOnClassesThat()
			.resideInAnyPackage(packages(Stream.concat(ARROWS.keySet().stream(), Stream.of("autoconfigure"))
				.filter((other) -> !other.equals(name) && !other.equals("internal") && !allowed.contains(other))))
			.allowEmptyShould(true)
			.check(CLASSES));
	}

	/** A feature's API names the values that implement it, so the two count as one. */
	@Test
	void subpackagesHaveNoCycles() {
		slices().assignedFrom(new SliceAssignment() {
			@Override
			public SliceIdentifier getIdentifierOf(JavaClass type) {
				String name = type.getPackageName();
				return name.startsWith("dev.authstarter.") ? SliceIdentifier.of(name.replaceFirst("\\.internal$", ""))
						: SliceIdentifier.ignore();
			}

			@Override
			public String getDescription() {
				return "packages";
			}
		}).should().beFreeOfCycles().check(CLASSES);
	}

	@Test
	void routesAreMethodsOfControllers() {
		methods().that()
			.areMetaAnnotatedWith(RequestMapping.class)
			.should()
			.beDeclaredInClassesThat()
			.areAnnotatedWith(Controller.class)
			.check(CLASSES);
	}

	@Test
	void everyPackageHasItsPlaceAndIsNullMarked() {
		assertThat(CLASSES).hasSizeGreaterThan(100).allSatisfy((type) -> {
			assertThat(type.getPackageName())
				.matches("dev\\.authstarter\\.(autoconfigure|" + String.join("|", ARROWS.keySet()) + ")(\\..*)?");
			assertThat(type.getPackage().isAnnotatedWith(NullMarked.class)).as(type.getPackageName()).isTrue();
		});
	}

	@Test
	void nothingCreatesAnHttpSession() {
		noClasses().should().dependOnClassesThat().areAssignableTo(HttpSession.class).check(CLASSES);
	}

	@Test
	void publicSignaturesNameNoInternalType() {
		List<JavaCodeUnit> api = CLASSES.stream()
			.filter((type) -> !type.getPackageName().matches(".*\\.(internal|autoconfigure).*")
					&& type.getModifiers().contains(JavaModifier.PUBLIC))
			.flatMap((type) -> type.getCodeUnits().stream())
			.filter((unit) -> unit.getModifiers().contains(JavaModifier.PUBLIC))
			.toList();
		assertThat(api).isNotEmpty()
			.allSatisfy((unit) -> assertThat(unit.getAllInvolvedRawTypes()).as(unit.getFullName())
				.noneMatch((type) -> type.getPackageName().contains(".internal")));
	}

}
