package dev.authstarter.autoconfigure.internal.aot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.AuthFeatures;
import org.jspecify.annotations.Nullable;
import org.thymeleaf.spring6.view.ThymeleafViewResolver;

import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.aot.hint.TypeReference;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.core.type.classreading.SimpleMetadataReaderFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.ThrowingFunction;

/**
 * Registers what the starter accesses by name or by reflection. The classes of features
 * are found by scanning, so a new record or controller needs no entry here.
 */
final class AuthRuntimeHints implements RuntimeHintsRegistrar {

	private static final MemberCategory[] MEMBERS = { MemberCategory.INVOKE_PUBLIC_CONSTRUCTORS,
			MemberCategory.INVOKE_DECLARED_CONSTRUCTORS, MemberCategory.INVOKE_PUBLIC_METHODS,
			MemberCategory.INVOKE_DECLARED_METHODS, MemberCategory.ACCESS_DECLARED_FIELDS };

	/**
	 * Libraries that reflect on their own classes and bring no hints: Caffeine for its
	 * caches with strong keys and values, Thymeleaf for what templates call, and
	 * WebAuthn4J for its JSON and CBOR.
	 */
	private static final List<String> LIBRARY_CLASSES = List.of("com/github/benmanes/caffeine/cache/SS*",
			"com/github/benmanes/caffeine/cache/PS*", "org/thymeleaf/expression/*",
			"org/thymeleaf/engine/IterationStatusVar", "com/webauthn4j/data/**/*",
			"com/webauthn4j/converter/jackson/**/*");

	/**
	 * Classes that the starter looks up by name. Without a hint, the library would appear
	 * to be absent in a native image.
	 */
	private static final List<String> OPTIONAL_CLASSES = List.of(
			"com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider",
			"com.eatthepath.otp.TimeBasedOneTimePasswordGenerator", "com.webauthn4j.WebAuthnManager",
			"io.nayuki.qrcodegen.QrCode", "jakarta.annotation.security.PermitAll",
			"jakarta.annotation.security.RolesAllowed", "jakarta.persistence.EntityManagerFactory",
			"jakarta.validation.Validator", "org.apache.commons.codec.binary.Base32",
			"org.bouncycastle.crypto.generators.Argon2BytesGenerator",
			"org.bouncycastle.crypto.signers.PlainDSAEncoding", "org.bouncycastle.jce.ECNamedCurveTable",
			"org.springframework.boot.actuate.autoconfigure.endpoint.web.WebEndpointProperties",
			"org.springframework.data.redis.connection.RedisConnectionFactory",
			"org.springframework.mail.javamail.JavaMailSender",
			"org.springframework.security.ldap.authentication.LdapAuthenticationProvider",
			"org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerAdapter", "org.sqlite.JDBC",
			"software.amazon.awssdk.services.dynamodb.DynamoDbClient");

	/** Spring's classes whose configuration the starter reads from private fields. */
	private static final List<String> INSPECTED_CLASSES = List.of("web/servlet/handler/AbstractHandlerMapping",
			"web/filter/CompositeFilter", "security/authentication/ProviderManager",
			"security/authentication/dao/*Provider",
			"security/config/annotation/web/configurers/ExceptionHandlingConfigurer", "security/**/*Filter",
			"security/ldap/**/*", "ldap/**/*ContextSource*", "ldap/**/*ObjectFactory");

	private static final List<String> SAML_CLASSES = List.of(
			"org.springframework.security.saml2.provider.service.authentication.Saml2AssertionAuthentication",
			"org.springframework.security.saml2.provider.service.authentication.Saml2AuthenticatedPrincipal");

	private static final List<String> RESOURCES = List.of("templates/auth-starter/**",
			"dev/authstarter/**/*.properties", "dev/authstarter/**/*.js", "dev/authstarter/**/*.lua",
			"dev/authstarter/**/*.sql", "com/google/i18n/phonenumbers/data/*",
			"com/nulabinc/zxcvbn/matchers/dictionaries/passwords.txt",
			"META-INF/spring/" + AutoConfiguration.class.getName() + ".imports");

	@Override
	public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
		RESOURCES.forEach(hints.resources()::registerPattern);
		ReflectionHints reflection = hints.reflection();
		// Records are read from JSON, and controllers and models are called by name. A
		// conditional hint would make Spring's own hints for the type conditional too.
		Stream.concat(featureClasses(), LIBRARY_CLASSES.stream().flatMap((name) -> scan("classpath*:" + name, loader)))
			.map(AnnotationMetadata::getClassName)
			.filter((name) -> !name.startsWith(AuthRuntimeHints.class.getPackageName()))
			.forEach((name) -> reflection.registerType(TypeReference.of(name), MEMBERS));
		OPTIONAL_CLASSES.forEach((name) -> reflection.registerTypeIfPresent(loader, name));
		modelTypes().forEach((type) -> reflection.registerType(type, MemberCategory.INVOKE_PUBLIC_METHODS));
		INSPECTED_CLASSES.stream()
			.flatMap((name) -> scan("classpath*:org/springframework/" + name, loader))
			.forEach((type) -> reflection.registerType(TypeReference.of(type.getClassName()),
					MemberCategory.ACCESS_DECLARED_FIELDS));
		SAML_CLASSES
			.forEach((name) -> reflection.registerTypeIfPresent(loader, name, MemberCategory.INVOKE_PUBLIC_METHODS));
		// For ThymeleafViewResolverPostProcessor.
		reflection.registerType(ThymeleafViewResolver.class, MemberCategory.INVOKE_PUBLIC_METHODS);
	}

	/** Returns metadata, since a class may refer to a library that is absent. */
	static Stream<AnnotationMetadata> featureClasses() {
		return Stream.concat(Stream.of(AuthRuntimeHints.class), AuthFeatures.load().autoConfigurations().stream())
			.map(AuthRuntimeHints::packageUrl)
			.distinct()
			.flatMap((url) -> scan(url + "**/*", ClassUtils.getDefaultClassLoader()))
			.filter((type) -> ClassUtils.isPresent(type.getClassName(), null));
	}

	static Stream<AnnotationMetadata> scan(String pattern, @Nullable ClassLoader loader) {
		MetadataReaderFactory readers = new SimpleMetadataReaderFactory(loader);
		ThrowingFunction<String, Resource[]> find = new PathMatchingResourcePatternResolver(loader)::getResources;
		return Stream.of(find.apply(pattern + ".class"))
			.map(ThrowingFunction.of((Resource file) -> readers.getMetadataReader(file).getAnnotationMetadata()))
			.filter((type) -> !type.getClassName().endsWith("package-info"));
	}

	/** The type's package within its own jar. A module of the starter counts as one. */
	private static String packageUrl(Class<?> type) {
		String folder = type.getName().startsWith("dev.authstarter.") ? "dev/authstarter/"
				: ClassUtils.classPackageAsResourcePath(type) + "/";
		String url = String.valueOf(type.getResource(ClassUtils.getClassFileName(type)));
		return url.substring(0, url.lastIndexOf(folder)) + folder;
	}

	/** The JDK's types whose methods templates call. */
	private static Stream<Class<?>> modelTypes() {
		return Stream.concat(
				Stream.of(String.class, Collection.class, List.class, Set.class, Map.class, Map.Entry.class,
						ArrayList.class, HashMap.class, LinkedHashMap.class, TreeMap.class, HashSet.class,
						LinkedHashSet.class, TreeSet.class),
				Stream
					.of(List.of(), List.of(1), Set.of(), Set.of(1), Map.of(), Map.of(1, 1), Arrays.asList(1, 2),
							Collections.unmodifiableList(new ArrayList<>()),
							Collections.unmodifiableSet(new HashSet<>()), Collections.unmodifiableMap(new HashMap<>()))
					.map(Object::getClass));
	}

}
