package dev.authstarter.docs;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.signin.internal.ErrorCodes;
import org.junit.jupiter.api.Test;

import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

import static org.assertj.core.api.Assertions.assertThat;

/** Fails when a page in docs/reference falls behind the code. */
class ReferenceTests {

	/** Without Javadoc, whose examples make up error codes of their own. */
	private static final Map<Path, String> SOURCES = Project.files(".java")
		.stream()
		.filter((file) -> Project.SOURCE_ROOTS.stream().anyMatch(file::startsWith))
		.collect(Collectors.toMap((file) -> file, (file) -> Project.read(file).replaceAll("(?m)^\\s*\\*.*", "")));

	@Test
	void routesPageListsExactlyTheControllerMappings() {
		Set<String> listed = new HashSet<>();
		for (String route : Project.find("`((?:[A-Z]+, )*[A-Z]+ /[^`]*)`", firstColumn(page("routes")))) {
			String[] methodsAndPath = route.split(" (?=/)");
			Stream.of(methodsAndPath[0].split(", ")).forEach((method) -> listed.add(method + " " + methodsAndPath[1]));
		}
		assertThat(listed).contains("POST /auth/token").containsExactlyInAnyOrderElementsOf(mappedRoutes());
	}

	private static Set<String> mappedRoutes() {
		Set<String> routes = new HashSet<>();
		for (Class<?> controller : classes("(?m)^(@Controller)$")) {
			for (Method handler : controller.getDeclaredMethods()) {
				RequestMapping mapping = AnnotatedElementUtils.findMergedAnnotation(handler, RequestMapping.class);
				if (mapping == null) {
					continue;
				}
				for (RequestMethod method : mapping.method()) {
					Stream.of(mapping.path())
						.flatMap(ReferenceTests::defaultPaths)
						.forEach((path) -> routes.add(method + " " + path));
				}
			}
		}
		return routes;
	}

	/** Resolves a mapping as {@code Routes} does with the default settings. */
	private static Stream<String> defaultPaths(String mapping) {
		return switch (mapping) {
			case "<sign-in>" -> Stream.of("/auth");
			case "<change password>" -> Stream.of("/.well-known/change-password");
			case "<scim>" -> Stream.of("/auth/scim/<id>/<path>");
			case "<account>" -> Stream.of("/auth/account");
			case "<login>", "<logout-target>" -> Stream.of("/login");
			case "<base path>", "<full path>" -> Stream.of("/.well-known/oauth-authorization-server/auth");
			case "<resource>" -> Stream.of("/.well-known/oauth-protected-resource/<path>");
			case "<step>" -> inSources("StepPageController\\.routes\\((\\w+)\\.ROUTE").stream()
				.flatMap((step) -> inSources("(?s)(?:class|record) " + step + "\\b.*? ROUTE = \"(.*?)\"").stream())
				.map("/auth"::concat);
			case "/{provider}/{step}" -> Stream.of("/auth/<provider>/authorize", "/auth/<provider>/<step>");
			default -> Stream.of("/auth" + mapping.replace('{', '<').replace('}', '>'));
		};
	}

	@Test
	void eventsPageListsExactlyTheEventsAndTheirFields() {
		Map<String, Set<String>> listed = new TreeMap<>();
		for (String row : Project.find("(?m)^\\| `([a-z.]+\\.\\w+Event` .*)", page("events"))) {
			listed.put("dev.authstarter." + row.substring(0, row.indexOf('`')), listedFields(row));
		}
		assertThat(listed).isNotEmpty()
			.isEqualTo(events().stream().collect(Collectors.toMap(Class::getName, ReferenceTests::fields)));
		assertThat(listedFields(table("`SessionInfo` field")))
			.containsExactlyInAnyOrderElementsOf(fields(SessionInfo.class));
	}

	@Test
	void eventsPageListsExactlyTheEnumConstants() {
		List<Class<?>> enums = events().stream()
			.flatMap((event) -> Stream.of(event.getClasses()))
			.filter(Class::isEnum)
			.toList();
		assertThat(enums).isNotEmpty();
		for (Class<?> type : enums) {
			assertThat(Project.find("`([A-Z_]+)`", table("`" + type.getSimpleName() + "`")))
				.containsExactlyInAnyOrderElementsOf(Stream.of(type.getEnumConstants()).map(String::valueOf).toList());
		}
	}

	private static List<Class<?>> events() {
		return classes("(?m)^public (?:\\w+ )+(\\w+Event)\\b").stream()
			.filter((type) -> !type.getPackageName().contains(".internal"))
			.toList();
	}

	/** The accessors as the page writes them, such as {@code Instant createdAt()}. */
	private static Set<String> fields(Class<?> type) {
		return Stream.of(type.getDeclaredMethods())
			.filter((method) -> Modifier.isPublic(method.getModifiers()) && !method.isSynthetic())
			.map((method) -> "%s %s(%s)".formatted(method.getGenericReturnType().getTypeName(), method.getName(),
					Stream.of(method.getGenericParameterTypes())
						.map(String::valueOf)
						.collect(Collectors.joining(", "))))
			.map((signature) -> signature.replaceAll("\\w+[.$]", ""))
			.collect(Collectors.toSet());
	}

	private static Set<String> listedFields(String text) {
		return Set.copyOf(Project.find("`([\\w<>]+ \\w+\\([^`]*\\))`", text));
	}

	/** The first column of the events page's table with this header. */
	private static String table(String header) {
		return firstColumn(String.join("", Project.find("(?s)\n\\| " + header + " \\|(.*?)\n\n", page("events"))));
	}

	@Test
	void eventsPageListsExactlyTheTypesOfAuthEvent() {
		assertThat(Project.find("`([a-z_]+)`", table("`AuthEvent` type"))).isNotEmpty()
			.containsExactlyInAnyOrderElementsOf(
					Project.find("String [A-Z_]+ = \"(\\w+)\"", SOURCES.get(Project.sourceOf(AuthEvent.class))));
	}

	@Test
	void eventsPageListsExactlyTheMetrics() {
		assertThat(Project.find("`(auth\\.[\\w.]+)`", table("Meter"))).isNotEmpty()
			.containsExactlyInAnyOrderElementsOf(
					inSources("\\b(?:count|counter|timer|gauge|builder)\\(\\s*\"(auth\\.[\\w.]+)\""));
	}

	@Test
	void limitsPageQuotesEveryRateLimitWithItsDefault() {
		List<String> expected = Setting.all()
			.stream()
			.filter((setting) -> setting.name().startsWith("auth.limits."))
			.map((setting) -> "`%s` | `%s`".formatted(setting.name().substring("auth.limits.".length()),
					setting.defaultValue()))
			.toList();
		assertThat(Project.find("(?m)^\\| (`[\\w-]+` \\| `\\w+`) \\|", page("limits"))).isNotEmpty()
			.containsExactlyInAnyOrderElementsOf(expected);
	}

	@Test
	void errorsPageExplainsEveryCodeThatTheSourceRaises() {
		List<String> raised = new ArrayList<>(
				inSources("(?:new (?:OAuth|SignIn|SignInRejected)Exception|\\.error)\\(\\s*\"([a-z_]+)\""));
		raised.addAll(Project.find("String [A-Z_]+ = \"(\\w+)\"", SOURCES.get(Project.sourceOf(ErrorCodes.class))));
		assertThat(raised).contains("slow_down", "flow_missing");
		assertThat(Project.find("`(\\w+)`", firstColumn(page("errors")))).containsAll(raised);
	}

	@Test
	void cookiesPageListsEveryCookieThatTheSourceNames() {
		List<String> prefixes = inSources(
				"(?:CookieSpec\\.(?:of|named)|new CookieSlots)\\(site,[^;]*?\"(auth-[\\w-]+)\"");
		assertThat(prefixes).contains("auth-sso", "auth-flow-");
		assertThat(Project.find("`(auth-[\\w-]+)", firstColumn(page("tokens-and-cookies"))))
			.map((name) -> name.replaceFirst("-$", ""))
			.containsAll(prefixes.stream().map((prefix) -> prefix.replaceFirst("-$", "")).toList());
	}

	private static String page(String name) {
		return Project.read(Path.of("docs/reference", name + ".md"));
	}

	private static String firstColumn(String markdown) {
		return String.join("\n", Project.find("(?m)^\\| ([^|]*)\\|", markdown));
	}

	private static List<String> inSources(String regex) {
		return SOURCES.values().stream().flatMap((source) -> Project.find(regex, source).stream()).toList();
	}

	/** The top-level classes whose source has a match. */
	private static List<Class<?>> classes(String regex) {
		return SOURCES.entrySet()
			.stream()
			.filter((source) -> !Project.find(regex, source.getValue()).isEmpty())
			.map((source) -> Project.find("(?m)^package (.*);", source.getValue()).get(0) + "."
					+ source.getKey().getFileName())
			.map((file) -> file.replaceFirst("\\.java$", ""))
			.<Class<?>>map((name) -> ClassUtils.resolveClassName(name, null))
			.toList();
	}

}
