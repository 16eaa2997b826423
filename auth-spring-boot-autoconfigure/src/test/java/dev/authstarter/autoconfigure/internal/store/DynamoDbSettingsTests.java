package dev.authstarter.autoconfigure.internal.store;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import dev.authstarter.autoconfigure.internal.settings.StoreProperties;
import dev.authstarter.internal.SetupException;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatRuntimeException;

class DynamoDbSettingsTests {

	private static StoreProperties settings(String table) {
		return new Binder(new MapConfigurationPropertySource(Map.of("store.type", "dynamodb", "store.table", table)))
			.bindOrCreate("store", StoreProperties.class);
	}

	@Test
	void tableIsANameOrAnArn() {
		for (String table : List.of("app-Auth_1.0", "arn:aws:dynamodb:eu-west-1:111122223333:table/auth")) {
			assertThat(settings(table).checkedTable()).isEqualTo(table);
		}
		assertThatExceptionOfType(SetupException.class).isThrownBy(settings("")::checkedTable)
			.withMessageContaining("auth.store.table, which is not set");
		assertThatExceptionOfType(SetupException.class).isThrownBy(settings("${TABLE}")::checkedTable)
			.withMessageContaining("auth.store.table is '${TABLE}'");
	}

	@Test
	void withoutTheSdkOtherStoresOpenAndThisOneNamesIt() throws Exception {
		List<URL> urls = new ArrayList<>();
		for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
			if (!entry.contains("awssdk")) {
				urls.add(Path.of(entry).toUri().toURL());
			}
		}
		try (URLClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new),
				ClassLoader.getPlatformClassLoader())) {
			Runnable opening = (Runnable) loader.loadClass(Opening.class.getName()).getConstructor().newInstance();
			assertThatRuntimeException().isThrownBy(opening::run)
				.withMessageContainingAll("The dynamodb store", "Add software.amazon.awssdk:dynamodb");
		}
	}

	public static class Opening implements Runnable {

		@Override
		public void run() {
			StoreProperties properties = new StoreProperties(StoreProperties.Type.DYNAMODB, "", null, "auth", true,
					Duration.ofSeconds(3), null);
			BuiltInStores stores = new BuiltInStores(properties, Clock.systemUTC(), new StaticListableBeanFactory());
			stores.open(StoreProperties.Type.MEMORY);
			stores.close();
			stores.open(StoreProperties.Type.DYNAMODB);
		}

	}

}
