from django.contrib.auth.views import LogoutView
from django.urls import path

from projects.accounts import expiry, views

urlpatterns = [
    path("setup/<str:token>/", views.setup, name="setup"),
    path("login/", views.log_in, name="login"),
    path("login/state/", expiry.login_state, name="login-state"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", views.own_password, name="password"),
    path("password/forgotten/", views.forgotten_password, name="forgotten-password"),
    path("password/new/<int:person_id>/<slug:token>/", views.new_password, name="new-password"),
    path("email/", views.own_email, name="email"),
    path("office/", views.office, name="office"),
    path("people/", views.people, name="people"),
    path("people/new/", views.new_person, name="new-person"),
    path("people/<int:person_id>/", views.edit_person, name="person"),
    path("people/<int:person_id>/password/", views.reset_password, name="reset-password"),
]
