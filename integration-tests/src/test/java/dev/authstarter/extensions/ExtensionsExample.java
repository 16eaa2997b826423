package dev.authstarter.extensions;

import com.example.extensions.ExtensionsApp;
import dev.authstarter.message.MessageSender;
import dev.authstarter.support.TestApp;

/** Starts {@code examples/extensions} with its own settings. */
public final class ExtensionsExample {

	private ExtensionsExample() {
	}

	public static TestApp.Builder app(MessageSender sender) {
		return TestApp.with(ExtensionsApp.class)
			.bean(MessageSender.class, sender)
			.properties("spring.config.location=classpath:extensions/application.yml",
					"spring.messages.basename=extensions.messages");
	}

}
