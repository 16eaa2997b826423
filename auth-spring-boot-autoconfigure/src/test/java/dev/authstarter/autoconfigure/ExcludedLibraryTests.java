package dev.authstarter.autoconfigure;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

import dev.authstarter.autoconfigure.internal.session.SessionRecordValidator;
import dev.authstarter.fixtures.Pems;
import dev.authstarter.provider.password.internal.PasswordHasher;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.token.internal.PemKeys;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import org.springframework.context.support.GenericApplicationContext;
import org.springframework.validation.beanvalidation.OptionalValidatorFactoryBean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatNoException;

/** An application without Bouncy Castle, or without a validator. */
class ExcludedLibraryTests {

	private static URLClassLoader loader;

	@BeforeAll
	static void exclude() throws IOException {
		List<URL> urls = new ArrayList<>();
		for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
			if (!entry.contains("bcprov")) {
				urls.add(Path.of(entry).toUri().toURL());
			}
		}
		loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
	}

	@AfterAll
	static void close() throws IOException {
		loader.close();
	}

	private static Object readKey(String pem) throws ReflectiveOperationException {
		return loader.loadClass(PemKeys.class.getName())
			.getMethod("read", String.class, String.class)
			.invoke(null, pem, "auth.keys.private-key");
	}

	@Test
	void defaultPasswordHashNamesTheLibrary() {
		assertThatExceptionOfType(InvocationTargetException.class)
			.isThrownBy(() -> loader.loadClass(PasswordHasher.class.getName()).getMethod("defaultEncoder").invoke(null))
			.havingCause()
			.withMessageContainingAll("password provider", "org.bouncycastle:bcprov-jdk18on");
	}

	@Test
	void ecKeyNamesTheLibraryAndAnRsaKeyNeedsNone() throws ReflectiveOperationException {
		assertThatExceptionOfType(InvocationTargetException.class).isThrownBy(() -> readKey(Pems.generate("EC", 256)))
			.havingCause()
			.withMessageContainingAll("auth.keys.private-key", "org.bouncycastle:bcprov-jdk18on");
		assertThat(readKey(Pems.generate("RSA", 2048)).getClass().getSimpleName()).isEqualTo("RSAKey");
	}

	@Test
	void validationApiWithoutAnImplementationChecksNothing() {
		try (GenericApplicationContext context = new GenericApplicationContext()) {
			context.registerBean(OptionalValidatorFactoryBean.class, () -> {
				OptionalValidatorFactoryBean validator = new OptionalValidatorFactoryBean();
				validator.setValidationProviderResolver(List::of);
				return validator;
			});
			context.refresh();
			assertThat(context.getBean(OptionalValidatorFactoryBean.class).supports(Object.class)).isFalse();
			assertThatNoException().isThrownBy(
					() -> new SessionRecordValidator(context).accept(new IdentitySession("link", "ada", null, null)));
		}
	}

}
