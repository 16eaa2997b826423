package dev.authstarter.benchmarks.app;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Runs in a JVM of its own, with the settings that a scenario gives it. */
@SpringBootApplication(proxyBeanMethods = false)
public final class LoadApplication {

	private LoadApplication() {
	}

	public static void main(String[] arguments) {
		SpringApplication.run(LoadApplication.class, arguments);
	}

}
