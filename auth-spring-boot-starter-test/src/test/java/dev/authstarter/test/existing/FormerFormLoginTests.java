package dev.authstarter.test.existing;

import dev.authstarter.web.AuthConfigurer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.security.test.context.support.WithUserDetails;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestBuilders.logout;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.csrf;
import static org.springframework.security.test.web.servlet.response.SecurityMockMvcResultMatchers.unauthenticated;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.redirectedUrl;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

/** MockMvc tests as an application wrote them for {@code formLogin}. */
class FormerFormLoginTests {

	private static final String PROVIDER = "auth.providers.login.type=spring-security";

	abstract static class Cases {

		@Autowired
		MockMvc mvc;

		@Test
		void anonymousRequestIsRedirectedToLogin() throws Exception {
			this.mvc.perform(get("/board")).andExpect(status().isFound()).andExpect(redirectedUrl("/login"));
			this.mvc.perform(post("/board").with(csrf())).andExpect(redirectedUrl("/login"));
		}

		@Test
		void scriptStillGets401() throws Exception {
			this.mvc.perform(get("/board").accept("application/json")).andExpect(status().isUnauthorized());
			this.mvc.perform(get("/board").header("Upgrade", "websocket")).andExpect(status().isUnauthorized());
		}

		@Test
		void anonymousPostWithoutATokenIsForbidden() throws Exception {
			this.mvc.perform(post("/board")).andExpect(status().isForbidden());
		}

		@Test
		@WithMockUser("bob")
		void mockUserNeedsATokenAndARole() throws Exception {
			this.mvc.perform(post("/board")).andExpect(status().isForbidden());
			this.mvc.perform(post("/board").with(csrf())).andExpect(content().string("bob"));
			this.mvc.perform(get("/admin")).andExpect(status().isForbidden());
		}

		@Test
		@WithUserDetails("ada")
		void storedUserIsThePrincipal() throws Exception {
			this.mvc.perform(get("/admin")).andExpect(content().string("ada"));
		}

		@Test
		@WithMockUser
		void logoutRedirects() throws Exception {
			this.mvc.perform(logout()).andExpect(redirectedUrl("/login?logout")).andExpect(unauthenticated());
		}

	}

	@Nested
	@WebMvcTest(properties = PROVIDER)
	@ContextConfiguration(classes = Application.class)
	class InASlice extends Cases {

	}

	@Nested
	@SpringBootTest(classes = Application.class, properties = PROVIDER)
	@AutoConfigureMockMvc
	class InTheWholeApplication extends Cases {

	}

	@SpringBootConfiguration
	@EnableAutoConfiguration
	@RestController
	static class Application {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return http.with(AuthConfigurer.sessions())
				.authorizeHttpRequests(
						(requests) -> requests.requestMatchers("/admin").hasRole("ADMIN").anyRequest().authenticated())
				.build();
		}

		@Bean
		UserDetailsService users() {
			return new InMemoryUserDetailsManager(User.withUsername("ada").password("{noop}a").roles("ADMIN").build());
		}

		@RequestMapping({ "/board", "/admin" })
		String name(@AuthenticationPrincipal UserDetails user) {
			return user.getUsername();
		}

	}

}
