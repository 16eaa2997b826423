package dev.authstarter;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaFieldAccess;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import dev.authstarter.autoconfigure.AuthFeature;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.annotation.Bean;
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

	/** Each core package, and the others that it may use besides {@code internal}. */
	private static final Map<String, List<String>> CORE = Map.of("internal", List.of(), "event", List.of(), "store",
			List.of(), "message", List.of(), "account", List.of("store", "event"), "token", List.of("store"), "session",
			List.of("token", "store", "account", "event"), "signin",
			List.of("session", "token", "store", "account", "message", "event"), "web",
			List.of("signin", "session", "token", "store", "account", "message", "event"), "autoconfigure",
			List.of("web", "signin", "session", "token", "store", "account", "message", "event"));

	/** The features that need another one. Every feature may use the core. */
	private static final Map<String, List<String>> FEATURE_DEPENDENCIES = Map.ofEntries(
			Map.entry("enterprise", List.of("provider.oauth2")), Map.entry("mfa", List.of("factor")),
			Map.entry("passkey", List.of("factor")), Map.entry("accountpage", List.of("factor")),
			Map.entry("observe", List.of("factor")), Map.entry("audit", List.of("factor")),
			Map.entry("emailchange", List.of("factor", "provider.password")),
			Map.entry("authorizedclient", List.of("provider.oauth2", "issuer")),
			Map.entry("securityevents", List.of("provider.springsecurity")),
			Map.entry("provider.external", List.of("provider.springsecurity")),
			Map.entry("migration", List.of("issuer", "provider.password")), Map.entry("issuer.sso", List.of("issuer")),
			Map.entry("issuer.resource", List.of("issuer", "resource")),
			Map.entry("issuer.consent", List.of("issuer", "issuer.resource")),
			Map.entry("issuer.dynamicclient", List.of("issuer", "issuer.resource", "resource")),
			Map.entry("issuer.device", List.of("issuer", "issuer.consent", "issuer.resource")));

	private static final String ROOT = "dev.authstarter.";

	/** The core package or feature of a class: its package up to {@code internal}. */
	private static String areaOf(JavaClass type) {
		String name = type.getPackageName().substring(ROOT.length());
		return name.startsWith("internal") ? "internal" : name.replaceFirst("\\.internal.*", "");
	}

	private static Stream<JavaClass> featureClasses() {
		return CLASSES.stream().filter((type) -> !CORE.containsKey(areaOf(type)));
	}

	/** The references from these classes to an area that is not allowed for theirs. */
	private static List<String> violations(Stream<JavaClass> classes, Function<String, Collection<String>> allowed) {
		return classes.flatMap((type) -> type.getDirectDependenciesFromSelf().stream()).filter((dependency) -> {
			JavaClass target = dependency.getTargetClass().getBaseComponentType();
			String origin = areaOf(dependency.getOriginClass());
			return target.getName().startsWith(ROOT) && !List.of(origin, "internal").contains(areaOf(target))
					&& !allowed.apply(origin).contains(areaOf(target));
		})
			.map((dependency) -> dependency.getOriginClass().getName().substring(ROOT.length()) + " -> "
					+ dependency.getTargetClass().getName().replace(ROOT, ""))
			.distinct()
			.sorted()
			.toList();
	}

	@Test
	void coreUsesNoFeatureAndOnlyTheLayersBelowIt() {
		assertThat(violations(CLASSES.stream().filter((type) -> CORE.containsKey(areaOf(type))), CORE::get)).isEmpty();
	}

	@Test
	void featureUsesOnlyTheCoreAndTheFeaturesThatItNeeds() {
		assertThat(violations(featureClasses(),
				(feature) -> Stream
					.concat(CORE.keySet().stream(), FEATURE_DEPENDENCIES.getOrDefault(feature, List.of()).stream())
					.toList()))
			.isEmpty();
	}

	@Test
	void everyFeatureHasItsOwnRegisteredAutoConfiguration() {
		List<JavaClass> configurations = CLASSES.stream()
			.filter((type) -> type.isAnnotatedWith(AutoConfiguration.class))
			.toList();
		assertThat(configurations).extracting(ArchitectureTests::areaOf)
			.containsAll(featureClasses().map(ArchitectureTests::areaOf).distinct().toList());
		assertThat(ImportCandidates.load(AutoConfiguration.class, null).getCandidates())
			.filteredOn((name) -> name.startsWith(ROOT))
			.containsExactlyInAnyOrderElementsOf(configurations.stream().map(JavaClass::getName).toList());
	}

	@Test
	void featureIsOnePackageBesideItsPublicTypes() {
		assertThat(featureClasses().map(JavaClass::getPackageName).distinct())
			.noneMatch((name) -> name.contains(".internal."));
	}

	@Test
	void featureDeclaresOnlyPropertiesOfItsOwnPackage() {
		List<JavaClass> features = CLASSES.stream().filter((type) -> type.isAnnotatedWith(AuthFeature.class)).toList();
		assertThat(features).isNotEmpty().allSatisfy((type) -> {
			AuthFeature feature = type.getAnnotationOfType(AuthFeature.class);
			assertThat(Stream.of(feature.properties()).map((properties) -> areaOf(CLASSES.get(properties))))
				.as(type.getName())
				.allMatch(areaOf(type)::equals);
		});
	}

	@Test
	void noBeanHasASetter() {
		Set<JavaClass> beans = CLASSES.stream()
			.flatMap((type) -> type.getMethods().stream())
			.filter((method) -> method.isAnnotatedWith(Bean.class))
			.map(JavaMethod::getRawReturnType)
			.flatMap((type) -> Stream.concat(Stream.of(type), type.getAllSubclasses().stream()))
			.filter((type) -> type.getName().startsWith(ROOT))
			.collect(Collectors.toSet());
		assertThat(beans).hasSizeGreaterThan(100);
		assertThat(beans.stream().flatMap(ArchitectureTests::setters)).isEmpty();
	}

	@Test
	void setterIsFoundWhateverItsName() {
		assertThat(setters(new ClassFileImporter().importClass(Mutable.class))).hasSize(4)
			.noneMatch((name) -> name.contains("run"));
	}

	/**
	 * The methods that change how a bean is wired: those named as setters, those that
	 * assign a parameter or a constant flag to a field, and those that add a collaborator
	 * to a collection.
	 */
	private static Stream<String> setters(JavaClass bean) {
		return bean.getMethods()
			.stream()
			.filter((method) -> !method.getModifiers().contains(JavaModifier.PRIVATE)
					&& !method.getModifiers().contains(JavaModifier.STATIC)
					&& !method.getModifiers().contains(JavaModifier.SYNTHETIC))
			.filter((method) -> method.getName().matches("set[A-Z].*") || method.getFieldAccesses()
				.stream()
				.filter((access) -> access.getTargetOwner().equals(bean))
				.anyMatch((access) -> rewires(method, access)))
			.map(JavaMethod::getFullName);
	}

	private static boolean rewires(JavaMethod method, JavaFieldAccess access) {
		JavaClass type = access.getTarget().getRawType();
		if (access.getAccessType() == JavaFieldAccess.AccessType.SET) {
			return method.getRawParameterTypes().contains(type) || (type.isEquivalentTo(boolean.class)
					&& method.getParameters().isEmpty() && method.getMethodCallsFromSelf().isEmpty());
		}
		return type.isAssignableTo(Collection.class)
				&& method.getMethodCallsFromSelf().stream().anyMatch((call) -> call.getName().startsWith("add"))
				&& access.getTarget()
					.resolveMember()
					.orElseThrow()
					.getType()
					.getAllInvolvedRawTypes()
					.stream()
					.anyMatch((element) -> element.isInterface() && method.getRawParameterTypes().contains(element));
	}

	/**
	 * Public packages are left out, since their factory methods name the classes that
	 * implement them.
	 */
	@Test
	void internalPackagesHaveNoCycles() {
		slices().assignedFrom(new SliceAssignment() {
			@Override
			public SliceIdentifier getIdentifierOf(JavaClass type) {
				String name = type.getPackageName();
				return (name.startsWith(ROOT) && name.contains(".internal")) ? SliceIdentifier.of(name)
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
	void everyPackageIsNullMarked() {
		assertThat(CLASSES).hasSizeGreaterThan(100).allSatisfy((type) -> {

			assertThat(type.getPackage().isAnnotatedWith(NullMarked.class)).as(type.getPackageName()).isTrue();
		});
	}

	@Test
	void onlyOnePackageTouchesTheHttpSession() {
		noClasses().that()
			.resideOutsideOfPackage("..web.internal.httpsession")
			.should()
			.dependOnClassesThat()
			.areAssignableTo(HttpSession.class)
			.check(CLASSES);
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

	static class Mutable {

		private final List<Runnable> hooks = new ArrayList<>();

		private Runnable guard;

		private boolean enabled;

		void setAnything(String value) {
		}

		void follow(Runnable hook) {
			this.hooks.add(hook);
		}

		void guardWith(Runnable guard) {
			this.guard = guard;
		}

		void enable() {
			this.enabled = true;
		}

		void run() {
			this.hooks.forEach(Runnable::run);
		}

	}

}
