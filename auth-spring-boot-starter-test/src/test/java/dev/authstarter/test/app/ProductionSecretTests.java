package dev.authstarter.test.app;

import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;

@SpringBootTest(properties = "spring.config.import=classpath:bookshop-secret.yml")
class ProductionSecretTests {

	@Test
	void secretThatOnlyProductionHasIsLeftOut(@Autowired Environment environment) {
		assertThat(environment.getProperty("auth.secret")).isEmpty();
	}

}
