package com.example.existing;

import java.util.List;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Import;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.MockMvc;

import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.not;
import static org.mockito.BDDMockito.given;
import static org.mockito.BDDMockito.then;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.csrf;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.user;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.redirectedUrl;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

@WebMvcTest(BoardController.class)
@Import(SecurityConfig.class)
class BoardControllerTests {

	private static final Employee ADA = new Employee("ada", "unused", "Ada Lovelace", true, List.of("ROLE_USER"));

	@Autowired
	private MockMvc mvc;

	@MockitoBean
	private NoticeRepository notices;

	@BeforeEach
	void addNotice() {
		given(this.notices.findAll()).willReturn(List.of(new Notice(7, "Alan Turing", "Chess at noon")));
	}

	@Test
	void homeWhenAnonymousThenLinksToLogin() throws Exception {
		this.mvc.perform(get("/"))
			.andExpect(status().isOk())
			.andExpect(content().string(containsString("href=\"/login\"")))
			.andExpect(content().string(not(containsString("Sign out"))));
	}

	@Test
	@WithMockUser(username = "grace", roles = "ADMIN")
	void homeWhenAdminThenShowsNameAndAdminLink() throws Exception {
		this.mvc.perform(get("/"))
			.andExpect(content().string(containsString(">grace<")))
			.andExpect(content().string(containsString("href=\"/admin/users\"")));
	}

	@Test
	void boardWhenAnonymousThenRedirectsToLogin() throws Exception {
		this.mvc.perform(get("/board")).andExpect(redirectedUrl("/login"));
	}

	@Test
	void boardWhenUserThenShowsNoticesAndCsrfTokenButNoAdminControls() throws Exception {
		this.mvc.perform(get("/board").with(user(ADA)))
			.andExpect(status().isOk())
			.andExpect(content().string(containsString("Ada Lovelace")))
			.andExpect(content().string(containsString("Chess at noon")))
			.andExpect(content().string(containsString("<input type=\"hidden\" name=\"_csrf\"")))
			.andExpect(content().string(not(containsString("Remove"))));
	}

	@Test
	void postWhenAnonymousThenAddsNothing() throws Exception {
		this.mvc.perform(post("/board").param("text", "Hello")).andExpect(status().isForbidden());
		this.mvc.perform(post("/board").param("text", "Hello").with(csrf())).andExpect(redirectedUrl("/login"));
		then(this.notices).shouldHaveNoInteractions();
	}

	@Test
	void postWhenCsrfTokenThenAddsNotice() throws Exception {
		this.mvc.perform(post("/board").param("text", "Hello").with(user(ADA)).with(csrf()))
			.andExpect(redirectedUrl("/board"));
		then(this.notices).should().add("ada", "Hello");
	}

	@Test
	void postWhenCsrfTokenIsMissingOrInvalidThenForbidden() throws Exception {
		this.mvc.perform(post("/board").param("text", "Hello").with(user(ADA))).andExpect(status().isForbidden());
		this.mvc.perform(post("/board").param("text", "Hello").with(user(ADA)).with(csrf().useInvalidToken()))
			.andExpect(status().isForbidden());
		then(this.notices).shouldHaveNoInteractions();
	}

	@Test
	@WithMockUser
	void removeWhenUserThenForbidden() throws Exception {
		this.mvc.perform(post("/board/7/remove").with(csrf())).andExpect(status().isForbidden());
		then(this.notices).shouldHaveNoInteractions();
	}

	@Test
	@WithMockUser(roles = "ADMIN")
	void removeWhenAdminThenRemovesNotice() throws Exception {
		this.mvc.perform(post("/board/7/remove").with(csrf())).andExpect(redirectedUrl("/board"));
		then(this.notices).should().remove(7);
	}

}
