package com.example.existing;

import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.security.test.context.support.WithUserDetails;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.transaction.annotation.Transactional;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestBuilders.logout;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.csrf;
import static org.springframework.security.test.web.servlet.response.SecurityMockMvcResultMatchers.authenticated;
import static org.springframework.security.test.web.servlet.response.SecurityMockMvcResultMatchers.unauthenticated;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.redirectedUrl;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

@SpringBootTest
@AutoConfigureMockMvc
@Transactional
class NoticeboardAppTests {

	@Autowired
	private MockMvc mvc;

	@Autowired
	private EmployeeService employees;

	@Test
	void adminPageWhenAnonymousThenRedirectsToLogin() throws Exception {
		this.mvc.perform(get("/admin/users")).andExpect(redirectedUrl("/login")).andExpect(unauthenticated());
	}

	@Test
	@WithUserDetails("grace")
	void boardShowsNameAndRolesFromTheDatabase() throws Exception {
		this.mvc.perform(get("/board"))
			.andExpect(authenticated().withUsername("grace").withRoles("USER", "ADMIN"))
			.andExpect(content().string(containsString("Hello, <span>Grace Hopper</span>")))
			.andExpect(content().string(containsString("ROLE_ADMIN")));
	}

	@Test
	@WithUserDetails("ada")
	void postedNoticeIsShownAsText() throws Exception {
		this.mvc.perform(post("/board").param("text", "<b>Cake</b>").with(csrf())).andExpect(redirectedUrl("/board"));
		this.mvc.perform(get("/board")).andExpect(content().string(containsString("&lt;b&gt;Cake&lt;/b&gt;")));
	}

	@Test
	@WithUserDetails("ada")
	void adminPageAndAuditEventsWhenUserThenForbidden() throws Exception {
		this.mvc.perform(get("/admin/users")).andExpect(status().isForbidden());
		this.mvc.perform(get("/actuator/auditevents")).andExpect(status().isForbidden());
	}

	@Test
	@WithUserDetails("grace")
	void adminDisablesOthersButNotThemselves() throws Exception {
		this.mvc.perform(post("/admin/users/alan/disable").with(csrf())).andExpect(redirectedUrl("/admin/users"));
		this.mvc.perform(post("/admin/users/grace/disable").with(csrf())).andExpect(status().isForbidden());
		this.mvc.perform(get("/admin/users")).andExpect(content().string(containsString("Disabled")));
		assertThat(this.employees.findAll()).filteredOn((employee) -> !employee.isEnabled())
			.extracting(Employee::getUsername)
			.containsExactly("alan");
	}

	@Test
	@WithMockUser(roles = "ADMIN")
	void disableWhenCsrfTokenIsMissingThenForbidden() throws Exception {
		this.mvc.perform(post("/admin/users/alan/disable")).andExpect(status().isForbidden());
		assertThat(this.employees.loadUserByUsername("alan").isEnabled()).isTrue();
	}

	@Test
	@WithUserDetails("ada")
	void logoutSignsOut() throws Exception {
		this.mvc.perform(logout()).andExpect(redirectedUrl("/login?logout")).andExpect(unauthenticated());
	}

	@Test
	@WithUserDetails("ada")
	void logoutWhenCsrfTokenIsMissingThenForbidden() throws Exception {
		this.mvc.perform(post("/logout")).andExpect(status().isForbidden());
	}

}
