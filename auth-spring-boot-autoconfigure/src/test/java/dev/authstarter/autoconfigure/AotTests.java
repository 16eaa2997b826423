package dev.authstarter.autoconfigure;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.authstarter.autoconfigure.internal.aot.BuildTimeCondition;
import dev.authstarter.autoconfigure.internal.session.SessionTypeScanner;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.fixtures.ApiKey;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Json;
import dev.authstarter.mfa.internal.MfaAutoConfiguration;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.internal.SessionRow;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.GeneratedFiles;
import org.springframework.aot.generate.InMemoryGeneratedFiles;
import org.springframework.aot.generate.NameGenerator;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.TypeHint;
import org.springframework.aot.hint.TypeReference;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.aot.ApplicationContextAotGenerator;
import org.springframework.javapoet.ClassName;
import org.springframework.mock.env.MockEnvironment;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;
import static org.assertj.core.api.Assertions.assertThatNoException;

/**
 * The runtime hints and the conditions of an ahead-of-time build. {@code .ci/try-stacks}
 * runs such a build.
 */
class AotTests {

	private static final Path MAIN = Path.of("src/main");

	private static final DefaultGenerationContext GENERATED = new DefaultGenerationContext(
			new NameGenerator(ClassName.get("com.example", "App")), new InMemoryGeneratedFiles());

	private static final JavaClasses CLASSES = new ClassFileImporter()
		.importUrl(Json.class.getProtectionDomain().getCodeSource().getLocation());

	private static final RuntimeHints HINTS = GENERATED.getRuntimeHints();

	@BeforeAll
	static void build() {
		AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
		AutoConfigurationPackages.register(context, User.class.getPackageName());
		context.register(Listing.class, AuthAutoConfiguration.class);
		new ApplicationContextAotGenerator().processAheadOfTime(context, GENERATED);
	}

	private static List<Path> files(Path folder) throws IOException {
		try (Stream<Path> all = Files.walk(folder)) {
			return all.filter(Files::isRegularFile).toList();
		}
	}

	private static boolean hasFile(String name) {
		return RuntimeHintsPredicates.resource().forResource(name).test(HINTS);
	}

	private static boolean canCall(Method method) {
		return RuntimeHintsPredicates.reflection().onMethodInvocation(method).test(HINTS);
	}

	private static void assertIsBound(Class<?> record) {
		assertThat(record.getDeclaredConstructors()).as(record.getName())
			.allMatch((constructor) -> RuntimeHintsPredicates.reflection()
				.onConstructorInvocation(constructor)
				.test(HINTS));
		assertThat(record.getRecordComponents()).as(record.getName())
			.allMatch((component) -> canCall(component.getAccessor()));

	}

	@Test
	void everyFileOfTheStarterIsRegisteredButNoClass() throws IOException {
		Path resources = MAIN.resolve("resources");
		assertThat(files(resources).stream()
			.map((file) -> resources.relativize(file).toString().replace('\\', '/'))
			.filter((name) -> !name.startsWith("META-INF")))
			.contains("dev/authstarter/store/entries.lua", "dev/authstarter/web/messages_zh_Hans.properties")
			.allMatch(AotTests::hasFile);

		assertThat(List.of("templates/auth-starter/chooser.html",
				"com/nulabinc/zxcvbn/matchers/dictionaries/passwords.txt",
				"com/google/i18n/phonenumbers/data/PhoneNumberMetadataProto_GB"))
			.allMatch(AotTests::hasFile);
		assertThat(hasFile("dev/authstarter/internal/Json.class")).isFalse();
	}

	@Test
	void everyRecordCanBeReadAndEveryRouteCalled() {

		List<Class<?>> all = CLASSES.stream()
			.filter((type) -> !type.getPackageName().endsWith(".aot"))
			.<Class<?>>map(JavaClass::reflect)
			.toList();
		assertThat(all).filteredOn(Class::isRecord)
			.contains(SessionRow.class, AuthProperties.class)
			.allSatisfy(AotTests::assertIsBound);
		assertThat(all.stream()
			.filter((type) -> type.isAnnotationPresent(Controller.class))
			.flatMap((type) -> Stream.of(type.getDeclaredMethods()))).isNotEmpty().allMatch(AotTests::canCall);

	}

	/**
	 * Spring reflects on beans before they are initialised, and a type has one condition
	 * for all its hints.
	 */
	@Test
	void noHintOnTheStartersClassesIsConditional() {
		assertThat(HINTS.reflection()
			.typeHints()
			.filter((hint) -> hint.getType().getName().startsWith("dev.authstarter."))
			.map(TypeHint::getReachableType)).isNotEmpty().containsOnlyNulls();
	}

	@Test
	void everyMethodThatATemplateCallsIsRegisteredOnSomeType() throws IOException {
		Set<String> callable = HINTS.reflection()
			.typeHints()
			.map((hint) -> hint.getType().getName())
			.filter((name) -> name.matches(
					"(java\\.util\\.(List|Map|Set)|java\\.lang\\.String|dev\\.authstarter\\..*|org\\.thymeleaf\\.expression\\.(Strings|Messages|Lists|Numbers|Maps|Objects|Uris))")
					&& ClassUtils.isPresent(name, null))
			.flatMap((name) -> Stream.of(ClassUtils.resolveClassName(name, null).getMethods()))
			.filter((method) -> method.getDeclaringClass().getCanonicalName() != null && canCall(method))
			.map(Method::getName)
			.collect(Collectors.toSet());
		Set<String> called = new TreeSet<>();
		for (Path template : files(MAIN.resolve("resources/templates"))) {
			Pattern.compile("\\$\\{[^}]*}")
				.matcher(Files.readString(template))
				.results()
				.flatMap((expression) -> Pattern.compile("\\.(\\w+)\\(").matcher(expression.group()).results())
				.forEach((call) -> called.add(call.group(1)));
		}
		assertThat(called).contains("draw", "isEmpty", "msgOrNull").isSubsetOf(callable);
	}

	@ParameterizedTest
	@ValueSource(strings = { "jakarta.validation.Validator", "org.sqlite.JDBC",
			"org.springframework.mail.javamail.JavaMailSender",
			"org.springframework.data.redis.connection.RedisConnectionFactory",
			"com.github.benmanes.caffeine.cache.SSMS", "com.webauthn4j.data.client.CollectedClientData" })
	void classThatIsFoundByNameIsRegistered(String name) {
		assertThat(RuntimeHintsPredicates.reflection().onType(TypeReference.of(name))).accepts(HINTS);
	}

	/** The list of such classes is explicit, so this finds one that was forgotten. */
	@Test
	void everyLibraryClassThatTheSourceNamesInAStringIsRegistered() throws IOException {
		Set<String> named = new TreeSet<>();
		for (Path source : files(MAIN.resolve("java"))) {
			Pattern.compile("\"((?:[a-z]\\w*\\.){2,}[A-Z]\\w*)\"")
				.matcher(Files.readString(source))
				.results()
				.forEach((literal) -> named.add(literal.group(1)));
		}
		assertThat(named).filteredOn((name) -> !name.endsWith("AutoConfiguration") && ClassUtils.isPresent(name, null))
			.isNotEmpty()
			.allSatisfy(this::classThatIsFoundByNameIsRegistered);
	}

	@Test
	void sessionRecordsAreRegisteredWithTheirPartsWhetherFoundOrListed() {
		List.<Class<?>>of(User.class, ApiKey.class, Listed.class, Part.class).forEach(AotTests::assertIsBound);
	}

	@Test
	void builtApplicationTakesItsSessionTypesFromTheBuild() {
		try (AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext()) {
			SessionTypeScanner.registerAotTypes(context.getBeanFactory(), Listed.class.getName());
			context.refresh();
			assertThat(SessionTypeScanner.scan(context).types()).containsExactly(Listed.class);
		}
	}

	@Test
	void generatedCodeChecksEveryCondition() throws IOException {
		GENERATED.writeGeneratedContent();
		String code = ((InMemoryGeneratedFiles) GENERATED.getGeneratedFiles())
			.getGeneratedFileContent(GeneratedFiles.Kind.SOURCE, "com/example/App__ApplicationContextInitializer.java");
		assertThat(code).contains(CLASSES.stream()
			.filter((type) -> type.isAssignableTo(Condition.class)
					&& !type.getModifiers().contains(JavaModifier.ABSTRACT))
			.map((type) -> "\"" + type.getName() + "\"")
			.toList());
		assertThat(code).contains("\"" + User.class.getName() + "\"", "OnLocalSessionsCondition\").require(true",
				"MfaAutoConfiguration$OnMfa\").require(false", "OnGeneratedKeys\").require(true",
				"\"auth.issuer.enabled\", \"true\", false).require(false", "\"auth.issuer.single-sign-on\"",
				"\"auth.client.single-sign-out\"", "\"auth.messages.sender\", \"inbox\"");
	}

	@Test
	void conditionThatDiffersFromTheBuildStopsStartUp() {
		MockEnvironment later = new MockEnvironment().withProperty("auth.second-factor.mode", "required")
			.withProperty("auth.issuer.enabled", "false");
		BuildTimeCondition factor = new BuildTimeCondition.ByCondition(MfaAutoConfiguration.class.getName() + "$OnMfa");
		BuildTimeCondition issuer = new BuildTimeCondition.ByProperty("auth.issuer.enabled", "true", false);
		assertThatException().isThrownBy(() -> factor.require(false, later))
			.withMessageContainingAll("AOT", "auth.second-factor.mode");
		assertThatException().isThrownBy(() -> issuer.require(true, later))
			.withMessageContaining("auth.issuer.enabled");
		assertThatNoException().isThrownBy(() -> factor.require(true, later));
		assertThatNoException().isThrownBy(() -> issuer.require(false, later));
	}

	@SessionType("listed")
	record Listed(List<Part> parts) {
	}

	record Part(String name) {
	}

	static class Listing {

		@Bean
		SessionTypes types() {
			return SessionTypes.of(Listed.class);
		}

	}

}
